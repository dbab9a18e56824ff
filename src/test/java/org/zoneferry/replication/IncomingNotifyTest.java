package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.Message;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Rcode;
import org.zoneferry.config.AccessList;
import org.zoneferry.config.Network;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.SecondaryTest;

class IncomingNotifyTest extends SecondaryTest {
  @Test
  void aNotifyOverTcpIsAcknowledgedAndActedOn() throws IOException {
    startAtSerialOne();
    primary.publish(2, NEW);
    Message reply = secondary.dig.tcp(ScriptedPrimary.notification(ZONE));
    assertThat(List.of(reply.getHeader().getOpcode(), reply.getRcode()))
        .containsExactly(Opcode.NOTIFY, Rcode.NOERROR);
    secondary.dig.awaitSerial(ZONE, 2);
  }

  @Test
  void aNotifyDuringATransferIsRemembered() throws IOException {
    startAtSerialOne();
    CountDownLatch release = new CountDownLatch(1);
    primary.offer(
        2,
        List.of(
            List.of(primary.soa(2), "@ NS ns.example.net.", NEW),
            release,
            List.of(primary.soa(2))));
    sendNotify();
    eventually(() -> assertThat(primary.count("IXFR")).isOne());
    assertThat(secondary.dig.answers(WWW, "A")).containsExactly("192.0.2.1");
    primary.publish(3, NEW);
    sendNotify();
    release.countDown();
    secondary.dig.awaitSerial(ZONE, 3);
  }

  @Test
  void aFailedNotifiedTransferUsesTheRetryTimer() throws IOException {
    primary.timers("3600 1 86400");
    startAtSerialOne();
    primary.offer(2, List.of(ScriptedPrimary.HANG_UP));
    sendNotify();
    secondary.awaitState(ZONE, "stale");
    primary.publish(2, NEW);
    secondary.dig.awaitSerial(ZONE, 2);
  }

  @Test
  void aStreamOfNotifiesCausesFewChecksAndLosesNoChange() throws IOException {
    startAtSerialOne();
    long start = System.nanoTime();
    for (int i = 0; i < 1000; i++) {
      sendNotify();
    }
    assertThat(primary.count("IXFR"))
        .isLessThanOrEqualTo(5 + Duration.ofNanos(System.nanoTime() - start).toSeconds());
    primary.publish(2, NEW);
    sendNotify();
    secondary.dig.awaitSerial(ZONE, 2);
  }

  @Test
  void aStrangersNotifyIsRefusedAndShownUntilItIsAllowed() throws IOException {
    startAtSerialOne();
    primary.publish(2, NEW);
    assertThat(notifyFrom("127.0.0.9")).isEqualTo(Rcode.REFUSED);
    eventually(
        () ->
            assertThat(secondary.must("status", ZONE))
                .contains("refused NOTIFY from 127.0.0.9", "allow-notify"));
    assertThat(secondary.dig.udp(ScriptedPrimary.notification("other.test")).getRcode())
        .isEqualTo(Rcode.NOTAUTH);
    assertThat(secondary.dig.serial(ZONE)).isOne();
    secondary.configure(following("", "allow-notify: 127.0.0.8/29")).must("reload");
    assertThat(notifyFrom("127.0.0.9")).isZero();
  }

  @Test
  void aPrimaryNamedByItsHostIsReachedAndMayNotify() throws IOException {
    primary.publish(1, OLD).start();
    secondary
        .start("zones: [{name: %s, primaries: \"localhost:%d\"}]".formatted(ZONE, primary.port))
        .awaitState(ZONE, "ok");
    primary.publish(2, NEW);
    sendNotify();
    secondary.dig.awaitSerial(ZONE, 2);
  }

  @Test
  void anIpv4PrimarySeenThroughAnIpv6SocketIsAccepted() throws IOException {
    assertThat(
            new AccessList(
                    List.of(new AccessList.Rule(new Network(Ports.LOOPBACK, 32), null, false)))
                .allows(InetAddress.getByName("::ffff:127.0.0.1"), null, false))
        .isTrue();
  }

  @Test
  void aNotifiedZoneGoesAheadOfRoutineChecks() throws IOException {
    CountDownLatch release = new CountDownLatch(1);
    List<String> order = new CopyOnWriteArrayList<>();
    primary
        .publish(1)
        .on(
            "AXFR",
            query -> {
              order.add(query.getQuestion().getName().toString());
              return List.of(release, primary.whole(1));
            })
        .start();
    String zones =
        IntStream.range(0, 20)
            .mapToObj(n -> "{name: z" + n + ".test}")
            .collect(Collectors.joining(", "));
    secondary.start(
        "limits: {transfers-in: 1}\ndefaults: {primaries: \"%s\"}\nzones: [%s]"
            .formatted(primary.address(), zones));
    eventually(() -> assertThat(order).hasSize(1));
    secondary.dig.udp(ScriptedPrimary.notification("z17.test"));
    secondary.must("reload"); // it returns only after the loop has seen the NOTIFY
    release.countDown();
    eventually(() -> assertThat(order).hasSize(20));
    assertThat(order.get(1)).isEqualTo("z17.test.");
  }

  private int notifyFrom(String source) throws IOException {
    try (Socket socket =
        new Socket(Ports.LOOPBACK, secondary.port, InetAddress.getByName(source), 0)) {
      Dig.send(socket, ScriptedPrimary.notification(ZONE).toWire());
      return Dig.parse(Dig.receive(socket)).getRcode();
    }
  }

  @Test
  void anOutdatedPrimaryDoesNotHideThatTheNotifiersTransferFailed() throws IOException {
    ScriptedPrimary outdated = stopLater(new ScriptedPrimary()).publish(1, OLD).start();
    primary.publish(1, OLD).start();
    secondary.start(
        "zones: [{name: %s, primaries: [\"%s\", \"%s\"]}]"
            .formatted(ZONE, primary.address(), outdated.address()));
    secondary.must("refresh", ZONE);
    primary.offer(2, List.of(ScriptedPrimary.HANG_UP));
    sendNotify();
    secondary.awaitState(ZONE, "stale");
  }

  @Test
  void aCheckThatGivesWayToAFailingCommandIsMadeAgain() throws IOException {
    startAtSerialOne();
    primary.offer(2, List.of(ScriptedPrimary.STALL));
    sendNotify();
    eventually(() -> assertThat(primary.count("IXFR")).isOne());
    primary.publish(2, NEW);
    assertThat(secondary.cli("approve", ZONE).exitCode()).isOne();
    secondary.dig.awaitSerial(ZONE, 2);
  }
}
