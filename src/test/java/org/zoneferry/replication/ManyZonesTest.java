package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class ManyZonesTest extends ServerTest {
  private static final int ZONES = 400;

  @Test
  void allZonesGetPastAStalledPrimaryAndComeBackAfterARestart() throws IOException {
    TestServer source = server("primary");
    Path file = source.write("shared.zone", TestServer.zone(1, "www A 192.0.2.1"));
    source.start(zones("file: \"" + file + "\", allow-transfer: 127.0.0.1"));
    ScriptedPrimary stalled = stopLater(new ScriptedPrimary());
    stalled.on("AXFR", query -> List.of(ScriptedPrimary.STALL)).start();

    TestServer secondary = server("secondary");
    secondary.start(
        "limits: {transfer-idle: 500ms}\n"
            + zones("primaries: [\"%s\", \"%s\"]".formatted(stalled.address(), source.address())));
    eventually(() -> assertThat(secondary.cli("status", "--check").exitCode()).isZero());

    source.close();
    secondary.restart();
    for (int n = 0; n < ZONES; n++) {
      assertThat(secondary.dig.serial("zone" + n + ".test.")).isOne();
    }
  }

  private static String zones(String settings) {
    return IntStream.range(0, ZONES)
        .mapToObj(n -> "{name: zone" + n + ".test, " + settings + "}")
        .collect(Collectors.joining(",", "zones: [", "]"));
  }
}
