package org.zoneferry.dynamic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.xbill.DNS.TSIG;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Updates;

/** A base for tests of a primary of {@link #ZONE} that takes updates. */
abstract class UpdateTest extends ServerTest {
  static final String ZONE = "example.test.";
  static final String OPEN = "allow-update: {key: xfr}";

  TestServer server;

  @BeforeEach
  void createServer() {
    server = server("server");
  }

  TestServer configure(String top, String settings) {
    return server.configure(
        TestServer.KEYS
            + top
            + "\nzones: [{name: %s, file: zone, allow-transfer: 127.0.0.1, %s}]"
                .formatted(ZONE, settings));
  }

  void start(String settings, String... records) {
    server.write("zone", TestServer.zone(1, records));
    configure("", settings).start();
  }

  String send(String... lines) {
    return send(TestServer.KEY, lines);
  }

  String send(TSIG key, String... lines) {
    return Updates.send(server.dig, ZONE, key, lines);
  }

  void update(String... lines) {
    assertThat(send(lines)).isEqualTo("NOERROR");
  }

  /** The records below the apex, with relative owners. */
  List<String> records() {
    return Dig.lines(server.dig.axfr(ZONE, null)).stream()
        .filter(line -> !line.startsWith(ZONE))
        .map(line -> line.replace("." + ZONE, ""))
        .toList();
  }

  String lastRefusal() {
    eventually(() -> assertThat(server.status(ZONE).hasNonNull("last_refused")).isTrue());
    return server.status(ZONE).at("/last_refused/reason").asText();
  }
}
