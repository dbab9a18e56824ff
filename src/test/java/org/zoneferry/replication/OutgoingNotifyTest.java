package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.Opcode;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class OutgoingNotifyTest extends ServerTest {
  private static final String ZONE = "example.test.";

  private TestServer primary;

  private void startNotifying(String targets) {
    primary = server("primary");
    primary.write("zone", zone(1));
    primary.start(
        "zones: [{name: %s, file: zone, allow-transfer: 127.0.0.1, notify: [%s]}]"
            .formatted(ZONE, targets));
  }

  @Test
  void aNotifyLeavesFromItsSourceAfterTheVersionAnswersAndIsRepeatedUntilAcknowledged()
      throws IOException {
    DatagramSocket target = stopLater(new DatagramSocket(Ports.free(), Ports.LOOPBACK));
    target.setSoTimeout(20_000);
    startNotifying(
        "{address: \"127.0.0.1:%d\", source: 127.0.0.5}".formatted(target.getLocalPort()));
    assertThat(nextNotify(target).getAddress().getHostAddress()).isEqualTo("127.0.0.5");
    assertThat(primary.dig.serial(ZONE)).isOne();

    DatagramPacket again = nextNotify(target);
    again.getData()[2] |= (byte) 0x80;
    target.send(again);
    eventually(
        () ->
            assertThat(primary.get("/metrics").body())
                .contains("zoneferry_notifies_sent_total{result=\"acknowledged\"} 1"));
  }

  @Test
  void aTargetThatIgnoresUdpIsNotifiedOverTcp() throws IOException {
    ScriptedPrimary target = stopLater(new ScriptedPrimary());
    List<Integer> opcodes = new CopyOnWriteArrayList<>();
    target
        .on(
            "SOA",
            query -> {
              opcodes.add(query.getHeader().getOpcode());
              return List.of(List.of(target.soa(1)));
            })
        .start();
    startNotifying("\"" + target.address() + "\"");
    eventually(() -> assertThat(opcodes).contains(Opcode.NOTIFY));
    primary.must("wait", ZONE);
  }

  @Test
  void aSecondaryNotifiesItsOwnSecondaries() {
    TestServer middle = server("middle");
    TestServer last = server("last");
    startNotifying("\"" + middle.address() + "\"");
    middle
        .start(
            "zones: [{name: %s, primaries: \"%s\", allow-transfer: 127.0.0.1, notify: \"%s\"}]"
                .formatted(ZONE, primary.address(), last.address()))
        .awaitState(ZONE, "ok");
    last.start("zones: [{name: %s, primaries: \"%s\"}]".formatted(ZONE, middle.address()))
        .awaitState(ZONE, "ok");
    primary.write("zone", zone(2, "www A 192.0.2.1"));
    primary.must("reload");
    middle.must("wait", ZONE, "--serial", "2");
    assertThat(last.status(ZONE).at("/last_transfer/type").asText()).isEqualTo("IXFR");
    assertThat(primary.must("notify", ZONE)).contains("acknowledged by " + middle.address());
  }

  @Test
  void aStoppedSecondaryIsShownLaggingAndNamedByWait() {
    TestServer secondary = server("secondary");
    startNotifying("\"" + secondary.address() + "\"");
    secondary.start("zones: [{name: %s, primaries: \"%s\"}]".formatted(ZONE, primary.address()));
    primary.must("wait", ZONE);
    assertThat(primary.status(ZONE).at("/secondaries/0").toString())
        .contains("\"serial\":1", "\"in_sync\":true", "\"lag_seconds\":0");

    secondary.close();
    primary.write("zone", zone(2));
    primary.must("reload");
    TestServer.Output wait = primary.cli("wait", ZONE, "--timeout", "1s");
    assertThat(wait.exitCode()).isOne();
    assertThat(wait.err()).contains(secondary.address() + " at serial 1", "cannot be reached");
    assertThat(primary.status(ZONE).at("/secondaries/0/in_sync").asBoolean(true)).isFalse();
    assertThat(primary.status(ZONE).at("/secondaries/0/lag_seconds").asLong()).isPositive();
    assertThat(primary.cli("notify", ZONE).exitCode()).isOne();

    secondary.start();
    assertThat(primary.cli("wait", ZONE, "--json").json().path("converged").asBoolean()).isTrue();
  }

  private static DatagramPacket nextNotify(DatagramSocket socket) throws IOException {
    while (true) {
      DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
      socket.receive(packet);
      if (Dig.parse(Arrays.copyOf(packet.getData(), packet.getLength())).getHeader().getOpcode()
          == Opcode.NOTIFY) {
        return packet;
      }
    }
  }
}
