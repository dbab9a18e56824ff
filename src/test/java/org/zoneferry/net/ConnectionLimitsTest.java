package org.zoneferry.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.net.Socket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.Rcode;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.ServerTest;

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
  void drippingOctetsDoesNotKeepAConnectionOpen() throws IOException {
    try (Socket socket = start("tcp-idle: 1s").connect()) {
      eventually(
          () ->
              assertThatThrownBy(() -> socket.getOutputStream().write(0xff))
                  .isInstanceOf(IOException.class));
    }
  }
}
