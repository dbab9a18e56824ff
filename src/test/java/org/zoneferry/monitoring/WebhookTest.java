package org.zoneferry.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class WebhookTest extends ServerTest {
  private final List<JsonNode> events = new CopyOnWriteArrayList<>();

  @Test
  void postsEachChangeOfStateInOrderAndRetriesAFailure() throws IOException {
    AtomicBoolean failedOnce = new AtomicBoolean();
    TestServer primary =
        primaryPostingTo(
            exchange -> {
              JsonNode event = read(exchange.getRequestBody());
              boolean fail =
                  event.path("state").asText().equals("stale") && !failedOnce.getAndSet(true);
              if (!fail) {
                events.add(event);
              }
              exchange.sendResponseHeaders(fail ? 503 : 204, -1);
              exchange.close();
            });

    breakAndRepair(primary, 2);

    eventually(
        () ->
            assertThat(events)
                .map(
                    event ->
                        event.path("previous_state").asText()
                            + " to "
                            + event.path("state").asText())
                .endsWith("ok to stale", "stale to ok"));
    JsonNode failure = events.get(events.size() - 2);
    assertThat(failure.path("name").asText()).isEqualTo("example.com.");
    assertThat(failure.path("error").asText()).contains("not-an-address");
  }

  @Test
  void aReceiverThatHangsDoesNotDelayReplication() throws IOException {
    TestServer primary = primaryPostingTo(exchange -> events.add(read(exchange.getRequestBody())));
    breakAndRepair(primary, 2);
    eventually(() -> assertThat(events).isNotEmpty());

    for (int serial = 3; serial <= 6; serial++) {
      breakAndRepair(primary, serial);
    }
    TestServer secondary =
        server("secondary")
            .start("zones: [{name: example.com, primaries: '%s'}]".formatted(primary.address()));

    secondary.dig.awaitSerial("example.com", 6);
    assertThat(events)
        .as("the events sent so far")
        .allMatch(event -> event.path("serial").asInt() < 5);
  }

  private TestServer primaryPostingTo(HttpHandler handler) throws IOException {
    int port = Ports.free();
    TestServer primary = server("primary");
    primary.write("zone", TestServer.zone(1));
    HttpServer receiver = HttpServer.create(new InetSocketAddress(Ports.LOOPBACK, port), 0);
    receiver.createContext("/hook", handler);
    receiver.start();
    stopLater(() -> receiver.stop(0));
    primary.start(
        """
        webhook: {url: "http://127.0.0.1:%d/hook"}
        zones: [{name: example.com, file: zone, allow-transfer: 127.0.0.1}]
        """
            .formatted(port));
    primary.awaitState("example.com", "ok");
    return primary;
  }

  private static void breakAndRepair(TestServer primary, int serial) {
    primary.write("zone", TestServer.zone(serial, "www A not-an-address"));
    assertThat(primary.cli("reload", "example.com").exitCode()).isEqualTo(1);
    primary.write("zone", TestServer.zone(serial));
    primary.must("reload", "example.com");
  }

  private static JsonNode read(InputStream body) throws IOException {
    return TestServer.parse(new String(body.readAllBytes(), UTF_8));
  }
}
