package org.zoneferry.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.net.ServerSocket;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class HealthTest extends ServerTest {
  @Test
  void isHealthyButNotReadyUntilAZoneCanAnswer() {
    TestServer server =
        server("server").start("zones: [{name: a.example, file: a}, {name: b.example, file: b}]");
    awaitReadiness(server, 503, "no zone can answer");
    assertThat(server.get("/healthz").statusCode()).isEqualTo(200);

    server.write("a", TestServer.zone(1));
    server.must("reload", "a.example");

    awaitReadiness(server, 200, "ready");
  }

  @Test
  void aFirstTransferMakesAServerUnreadyOnlyIfNoOtherZoneAnswers() throws IOException {
    ServerSocket silent = stopLater(new ServerSocket(Ports.free(), 1, Ports.LOOPBACK));
    TestServer server = server("server");
    server.start(
        "zones: [{name: a.example, file: a}, {name: b.example, primaries: '127.0.0.1:%d'}]"
            .formatted(silent.getLocalPort()));
    awaitReadiness(server, 503, "zones are still loading");

    server.write("a", TestServer.zone(1));
    server.must("reload", "a.example");
    assertThat(server.get("/readyz").statusCode()).isEqualTo(200);
    assertThat(server.status("b.example").path("transfer").isObject()).isTrue();
  }

  private static void awaitReadiness(TestServer server, int status, String verdict) {
    eventually(
        () ->
            assertThat(server.get("/readyz"))
                .returns(verdict, response -> response.body().strip())
                .returns(status, response -> response.statusCode()));
  }
}
