package org.zoneferry.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

/** The databases here were written by releases, and are never made again. */
class ReleasedFormatsTest extends ServerTest {
  @ParameterizedTest
  @ValueSource(strings = "format-1.db.gz")
  void theStateOfAReleaseOpensWhole(String database) throws IOException {
    TestServer server = server("server");
    Path state = Files.createDirectories(server.folder.resolve("state"));
    try (InputStream in = new GZIPInputStream(getClass().getResourceAsStream(database))) {
      Files.copy(in, state.resolve("zoneferry.db"));
    }
    server.start(
        """
        zones:
          - {name: paused.test, primaries: "127.0.0.1:%d"}
          - {name: held.test, file: absent.zone}
        """
            .formatted(Ports.free()));

    assertThat(server.awaitState("paused.test.", "paused").at("/last_transfer/type").asText())
        .isEqualTo("IXFR");
    assertThat(server.dig.answers("www.paused.test.", "A")).containsExactly("192.0.2.3");
    assertThat(server.cli("history", "paused.test", "--json").json().path("versions")).hasSize(3);
    assertThat(server.must("dump", "paused.test", "--serial", "1"))
        .contains("www.paused.test. 300 IN A 192.0.2.1");

    server.awaitState("held.test.", "held");
    assertThat(server.dig.answers("host9.held.test.", "A")).containsExactly("192.0.2.9");
    server.must("approve", "held.test");
    assertThat(server.dig.serial("held.test.")).isEqualTo(2);
    assertThat(server.dig.answers("host9.held.test.", "A")).isEmpty();
  }
}
