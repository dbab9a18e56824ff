package org.zoneferry.dynamic;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Updates;

class ForwardingTest extends UpdateTest {
  private TestServer secondaryOf(String name, String primaries, String rule) {
    TestServer secondary = server(name);
    return secondary.configure(
        "zones: [{name: %s, primaries: [%s], allow-update: %s}]".formatted(ZONE, primaries, rule));
  }

  @Test
  void aSecondaryForwardsEvenAKeyThatItDoesNotKnowAndThenCatchesUp() {
    start(OPEN);
    TestServer secondary =
        secondaryOf(
                "secondary",
                "'127.0.0.1:%d', '%s'".formatted(Ports.free(), server.address()),
                "127.0.0.1")
            .start();
    secondary.dig.awaitSerial(ZONE, 1);

    Message update = Updates.of(ZONE, TestServer.KEY, "add www 60 A 192.0.2.1");
    byte[] wire = update.toWire(Message.MAXLENGTH);
    byte[] reply = secondary.dig.udp(wire, 10_000);
    assertThat(Dig.parse(reply).getRcode()).isZero();
    assertThat(TestServer.KEY.verify(Dig.parse(reply), reply, Dig.parse(wire).getTSIG()))
        .as("the primary's signature")
        .isEqualTo(Rcode.NOERROR);
    secondary.dig.awaitSerial(ZONE, 2);

    assertThat(Updates.send(secondary.dig, ZONE, null, "delete www"))
        .as("the primary decides")
        .isEqualTo("REFUSED");
    server.close();
    assertThat(Updates.send(secondary.dig, ZONE, TestServer.KEY, "delete www"))
        .isEqualTo("SERVFAIL");
  }

  @Test
  void onlyThoseListedAreForwarded() {
    start(OPEN);
    TestServer secondary =
        secondaryOf("secondary", "'" + server.address() + "'", "192.0.2.1").start();
    assertThat(Updates.send(secondary.dig, ZONE, null, "add www 60 TXT x")).isEqualTo("REFUSED");
    assertThat(Updates.send(secondary.dig, ZONE, TestServer.KEY, "add www 60 TXT x"))
        .isEqualTo("NOTAUTH");
    assertThat(records()).isEmpty();
  }

  @Test
  void anUpdateThatGoesInACircleFails() {
    TestServer other = secondaryOf("other", "'" + server.address() + "'", "127.0.0.1").start();
    server.start(
        "zones: [{name: %s, primaries: '%s', allow-update: 127.0.0.1}]"
            .formatted(ZONE, other.address()));
    configureQuickly(other);
    assertThat(Updates.send(server.dig, ZONE, null, "add www 60 TXT x")).isEqualTo("SERVFAIL");
  }

  /**
   * On loopback the update comes back from the client's own address, so only a time-out ends it.
   */
  private void configureQuickly(TestServer other) {
    other
        .configure(
            "limits: {connect-time: 500ms}\nzones: [{name: %s, primaries: '%s', allow-update: 127.0.0.1}]"
                .formatted(ZONE, server.address()))
        .must("reload");
  }
}
