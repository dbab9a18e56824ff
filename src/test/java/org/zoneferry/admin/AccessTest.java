package org.zoneferry.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.TestServer.zone;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class AccessTest extends ServerTest {
  private TestServer server;

  @BeforeEach
  void start() {
    server = server("server");
    server.write("zone", zone(1, "secret A 192.0.2.1"));
    server.start("zones: [{name: example.test, file: zone}]");
  }

  @Test
  void theTokenIsPrivateAndLasts() throws IOException {
    String token = server.token();
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(server.folder.resolve("state/admin-token"))))
        .isEqualTo("rw-------");
    assertThat(server.restart().token()).isEqualTo(token).hasSize(64);
  }

  @Test
  void whatChangesStateOrRevealsRecordsNeedsTheToken() {
    for (String open :
        List.of("/v1/status", "/metrics", "/healthz", "/readyz", "/v1/history?zone=example.test")) {
      assertThat(server.get(open).statusCode()).as(open).isEqualTo(200);
    }
    for (String route : List.of("dump", "diff", "find", "backup")) {
      assertThat(server.get("/v1/" + route).statusCode()).as(route).isEqualTo(401);
    }
    for (String route :
        List.of("reload", "refresh", "notify", "approve", "rollback", "pause", "resume", "wait")) {
      HttpRequest.Builder request =
          server
              .request("/v1/" + route + "?zone=example.test")
              .POST(HttpRequest.BodyPublishers.noBody());
      assertThat(TestServer.send(request.header("Authorization", "Bearer wrong")).statusCode())
          .as(route)
          .isEqualTo(401);
    }
    assertThat(server.post("/v1/pause?zone=example.test").statusCode()).isEqualTo(200);
  }

  @Test
  void aLoopbackListenerRefusesForeignHostsAndOrigins() throws IOException {
    assertThat(statusLine("Host: localhost:1\r\nOrigin: http://localhost:1")).contains("200");
    assertThat(statusLine("Host: [::1]:1")).contains("200");
    assertThat(statusLine("Host: 127.0.0.1.evil.example")).contains("403");
    assertThat(statusLine("Host: 127.0.0.1\r\nOrigin: http://evil.example")).contains("403");
    assertThat(statusLine("Host: 127.0.0.1\r\nOrigin: null")).contains("403");
  }

  @Test
  void onAnyOtherListenerOnlyOpenRoutesGoWithoutTheToken() {
    Gate gate = new Gate(new InetSocketAddress(8053), "token");
    assertThat(Stream.of(Route.Access.values()).filter(access -> gate.admits(access, null)))
        .containsExactly(Route.Access.ANYONE);
    assertThat(gate.admits(Route.Access.LOCAL, "Bearer token")).isTrue();
  }

  @Test
  void badRequestsAreRefusedWithTheirCause() throws IOException {
    assertThat(statusLine("Host: localhost\r\nContent-Length: 99999999")).contains("413");
    assertThat(server.get("/v1/status?search=" + "x".repeat(70_000)).body())
        .contains("limits.admin-request-size");
    assertThat(server.get("/v1/status?zoen=x").body()).contains("unknown parameter");
    assertThat(server.get("/v1/status?zone=a..b").statusCode()).isEqualTo(400);
    assertThat(server.post("/v1/status").statusCode()).isEqualTo(405);
    assertThat(server.get("/v2").statusCode()).isEqualTo(404);
  }

  private String statusLine(String headers) throws IOException {
    try (Socket socket = new Socket(Ports.LOOPBACK, server.adminPort)) {
      socket
          .getOutputStream()
          .write(("GET /v1/status HTTP/1.1\r\n" + headers + "\r\n\r\n").getBytes(UTF_8));
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }
  }
}
