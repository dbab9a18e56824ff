package org.zoneferry.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.net.Socket;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class SlowClientsTest extends ServerTest {
  private static final String WAIT = "POST /v1/wait?zone=a.test&serial=2&timeout=30m";
  private static final String DUMP = "GET /v1/dump?zone=a.test";

  private TestServer server;

  @BeforeEach
  void start() {
    server = server("server");
    server.write("zone", zone(1, "$GENERATE 1-5000 h$ TXT " + "x".repeat(250)));
    server.start("zones: [{name: a.test, file: zone}]");
  }

  @Test
  void aThousandSlowAndWaitingClientsHoldNoThread() throws IOException {
    Socket waiting = send(request(WAIT));
    Socket unread = send(request(DUMP));
    for (int i = 0; i < 1000; i++) {
      send(
          i % 50 == 0 ? request(DUMP) : i % 2 == 0 ? request(WAIT) : "GET /healthz HTTP/1.1\r\nHo");
    }
    assertThat(server.get("/healthz").body()).isEqualTo("ok\n");
    assertThat(server.status("a.test").path("serial").asInt()).isOne();
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().startsWith("admin"))
        .hasSizeLessThan(20);

    server.must("reload", "a.test", "--force");
    assertThat(readAll(waiting)).contains("200 OK", "\"converged\":true");
    assertThat(readAll(unread)).contains("h5000.a.test.").endsWith("\r\n0\r\n\r\n");
  }

  @Test
  void aClientThatLeavesEndsItsWait() throws IOException {
    Socket waiting = send(request(WAIT));
    waiting.shutdownOutput();
    assertThat(readAll(waiting)).isEmpty();
  }

  @Test
  void aClientThatHasOnlyFinishedSendingGetsItsAnswer() throws IOException {
    Socket asking = send(request("POST /v1/refresh?zone=a.test"));
    asking.shutdownOutput();
    assertThat(readAll(asking)).contains("\"outcome\":\"unchanged\"");
  }

  @Test
  void requestsSentTogetherAreAnsweredInOrder() throws IOException {
    String three = "GET /readyz HTTP/1.1\r\n\r\nHEAD / HTTP/1.1\r\n\r\nGET /healthz HTTP/1.0\n\n";
    assertThat(readAll(send(three)))
        .containsSubsequence("ready\n", "text/html", "ok\n")
        .doesNotContain("<html");
  }

  @Test
  void whatIsNotHttpIsRefused() throws IOException {
    assertThat(readAll(send("hello\r\n\r\n"))).contains("400", "well-formed");
    assertThat(readAll(send(request("GET /v1/status?zone=%zz")))).contains("400", "malformed");
  }

  private String request(String line) {
    return "%s HTTP/1.1\r\nConnection: close\r\nAuthorization: Bearer %s\r\n\r\n"
        .formatted(line, server.token());
  }

  private Socket send(String text) throws IOException {
    Socket socket = stopLater(new Socket(Ports.LOOPBACK, server.adminPort));
    socket.setSoTimeout(30_000);
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  private static String readAll(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }
}
