package org.zoneferry.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class JsonLogTest extends ServerTest {
  @Test
  void everyLineIsOneObjectAndNamesItsZone() throws IOException {
    TestServer server = server("server");
    server.write("good", TestServer.zone(1));
    server.write("bad", TestServer.zone(1, "a A \"quoted\\\\\"", "b A wrong"));
    server
        .configure(
            "log: {format: json}\nzones: [{name: good.example, file: good}, {name: bad.example, file: bad}]")
        .spawn();
    eventually(
        () -> assertThat(server.log()).contains("good.example.", "bad.example.").endsWith("\n"));

    List<JsonNode> events = server.log().lines().map(TestServer::parse).toList();

    assertThat(events)
        .allSatisfy(
            event -> assertThat(Instant.parse(event.path("time").asText())).isBefore(Instant.now()))
        .anySatisfy(
            event -> {
              assertThat(event.path("zone").asText()).isEqualTo("bad.example.");
              assertThat(event.path("level").asText()).isEqualTo("WARN");
              assertThat(event.path("message").asText()).contains("quoted");
            });
  }
}
