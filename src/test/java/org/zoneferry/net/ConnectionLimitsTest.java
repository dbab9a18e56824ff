package org.zoneferry.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class ConnectionLimitsTest extends ServerTest {
  private Dig start(String limits) {
    return server("server").start("limits: {" + limits + "}").dig;
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp-connections", "tcp-connections-per-client"})
  void aConnectionPastTheLimitIsClosedAtOnceAndUdpGoesOn(String setting) throws IOException {
    Dig dig = start(setting + ": 1");
    try (Socket first = dig.connect()) {
      Dig.send(first, query("example.test", "A").toWire());
      Dig.receive(first);
      try (Socket second = dig.connect()) {
        assertThat(second.getInputStream().read()).isEqualTo(-1);
      }
      assertThat(dig.rcode("example.test", "A")).isEqualTo("REFUSED");
    }
    await()
        .ignoreExceptions()
        .until(() -> dig.tcp(query("example.test", "A")).getRcode() == Rcode.REFUSED);
  }

  @Test
  void aClientThatReadsSlowlyButSteadilyIsNotCutOff() throws IOException {
    TestServer server = server("server");
    server.write("zone", TestServer.zone(1, "$GENERATE 1-40000 h$ TXT " + "x".repeat(250)));
    server.start(
        "limits: {tcp-stall: 1s}\nzones: [{name: a.test, file: zone, allow-transfer: 127.0.0.1}]");
    try (Socket socket = new Socket()) {
      socket.setReceiveBufferSize(32 << 10);
      socket.connect(new InetSocketAddress(Ports.LOOPBACK, server.port));
      socket.setSoTimeout(30_000);
      Dig.send(socket, query("a.test", "AXFR").toWire());
      AtomicInteger records = new AtomicInteger();
      Callable<Integer> readOne =
          () ->
              records.addAndGet(
                  Dig.parse(Dig.receive(socket)).getHeader().getCount(Section.ANSWER));
      await()
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(100))
          .atMost(Duration.ofMinutes(1))
          .until(readOne, count -> count > 2000);
      await()
          .pollInSameThread()
          .pollInterval(Duration.ofNanos(1))
          .atMost(Duration.ofMinutes(1))
          .until(readOne, count -> count == 40_003);
    }
  }

  @Test
  void drippingOctetsDoesNotKeepAConnectionOpen() throws IOException {
    try (Socket socket = start("tcp-idle: 1s").connect()) {
      eventually(
          () ->
              assertThatThrownBy(() -> socket.getOutputStream().write(0xff))
                  .isInstanceOf(IOException.class));
    }
  }
}
