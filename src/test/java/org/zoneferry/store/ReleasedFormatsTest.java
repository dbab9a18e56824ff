package org.zoneferry.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

/** The databases here were written by releases, and are never made again. */
class ReleasedFormatsTest extends ServerTest {
  private static final int PAGE_SIZE_AT = 8;
  private static final int FRAME_HEADER = 24;

  @ParameterizedTest
  @ValueSource(strings = "format-1.db.gz")
  void theStateOfAReleaseOpensWhole(String database) throws IOException {
    assertWhole(start("server", released(database), new byte[0]));
  }

  /** A kill leaves the database as it was, and some first part of the write-ahead log. */
  @Test
  void aMigrationThatIsKilledAnywhereLosesNothing() throws IOException {
    byte[] database = released("format-1.db.gz");
    TestServer migrated = start("migrated", database, new byte[0]);
    byte[] log = Files.readAllBytes(migrated.folder.resolve("state/zoneferry.db-wal"));
    int frame = FRAME_HEADER + ByteBuffer.wrap(log).getInt(PAGE_SIZE_AT);
    assertThat(log.length / frame).as("pages that the migration wrote").isGreaterThan(1);

    for (int length = frame / 2; length < log.length; length += frame) {
      try (TestServer server = start("killed-" + length, database, Arrays.copyOf(log, length))) {
        assertWhole(server);
      }
    }
  }

  private byte[] released(String database) throws IOException {
    try (InputStream in = new GZIPInputStream(getClass().getResourceAsStream(database))) {
      return in.readAllBytes();
    }
  }

  private TestServer start(String name, byte[] database, byte[] log) throws IOException {
    TestServer server = server(name);
    Path state = Files.createDirectories(server.folder.resolve("state"));
    Files.write(state.resolve("zoneferry.db"), database);
    Files.write(state.resolve("zoneferry.db-wal"), log);
    return server.start(
        """
        zones:
          - {name: paused.test, primaries: "127.0.0.1:%d"}
          - {name: held.test, file: absent.zone}
        """
            .formatted(Ports.free()));
  }

  private static void assertWhole(TestServer server) {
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
