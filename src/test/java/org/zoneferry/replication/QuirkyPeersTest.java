package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Rcode;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.TestServer;

/** The server finds a way to talk to each peer, remembers it, and says so. */
class QuirkyPeersTest extends SecondaryTest {
  private final List<Message> requests = new CopyOnWriteArrayList<>();

  /** Serves a version, but fails the requests that it dislikes; a negative code hangs up. */
  private void publishBut(long serial, Predicate<Message> dislikes, int rcode) {
    for (String type : List.of("SOA", "AXFR", "IXFR")) {
      primary.on(
          type,
          query -> {
            requests.add(query);
            if (!dislikes.test(query)) {
              return List.of(
                  type.equals("SOA") ? List.of(primary.soa(serial)) : primary.whole(serial, NEW));
            }
            return List.of(rcode < 0 ? ScriptedPrimary.HANG_UP : failure(query, rcode));
          });
    }
  }

  private static byte[] failure(Message query, int rcode) {
    Message reply = ScriptedPrimary.reply(query, List.of());
    reply.getHeader().setOpcode(query.getHeader().getOpcode());
    reply.getHeader().setRcode(rcode);
    if (query.getOPT() != null) {
      reply.addRecord(query.getOPT(), org.xbill.DNS.Section.ADDITIONAL);
    }
    return reply.toWire();
  }

  private static boolean hasOptions(Message query) {
    return query.getOPT() != null && !query.getOPT().getOptions().isEmpty();
  }

  private String quirks() {
    return secondary.status(ZONE).at("/primaries/0/quirks").toString();
  }

  @ParameterizedTest
  @CsvSource({
    "1, no-edns-options",
    "2, no-edns-options",
    "-1, no-edns-options",
    "1, no-edns",
    "4, no-edns",
    "-1, no-edns"
  })
  void aPrimaryThatFailsOnEdnsIsAskedWithLessOfIt(int rcode, String quirk) throws IOException {
    Predicate<Message> dislikes =
        quirk.equals("no-edns") ? query -> query.getOPT() != null : QuirkyPeersTest::hasOptions;
    publishBut(1, dislikes, rcode);
    primary.start();
    secondary.start(following("", "")).awaitState(ZONE, "ok");
    assertThat(quirks()).isEqualTo("[\"" + quirk + "\"]");
    assertThat(secondary.must("status", ZONE)).contains("(" + quirk + ")");

    requests.clear();
    publishBut(2, dislikes, rcode);
    secondary.must("refresh", ZONE);
    assertThat(requests).isNotEmpty().noneMatch(dislikes);
  }

  @Test
  void aPeerCanBeSetToGetNoEdns() throws IOException {
    publishBut(1, query -> false, 0);
    primary.start();
    secondary
        .start(
            "zones: [{name: %s, primaries: {address: '%s', edns: false}}]"
                .formatted(ZONE, primary.address()))
        .awaitState(ZONE, "ok");
    secondary.must("refresh", ZONE);
    assertThat(requests).hasSize(2).allMatch(query -> query.getOPT() == null);
  }

  @Test
  void noFallbackEverDropsTheKey() throws IOException {
    publishBut(1, query -> query.getTSIG() != null, Rcode.FORMERR);
    primary.start();
    secondary.start(
        TestServer.KEYS
            + "zones: [{name: %s, primaries: {address: '%s', key: xfr}}]"
                .formatted(ZONE, primary.address()));
    secondary.awaitError(ZONE, "FORMERR");
    assertThat(requests).hasSizeGreaterThanOrEqualTo(3).allMatch(query -> query.getTSIG() != null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"REFUSED", "NOTIMP", "no AA", "hang up"})
  void aPrimaryWhoseSerialCheckFailsIsCheckedByTransfer(String fault) throws IOException {
    startAtSerialOne();
    for (int serial : List.of(1, 2)) {
      primary.publish(serial, serial == 1 ? OLD : NEW);
      switch (fault) {
        case "hang up" -> primary.on("SOA", query -> List.of(ScriptedPrimary.HANG_UP));
        case "no AA" -> primary.on("SOA", query -> List.of(withoutAuthority(query, serial)));
        default -> primary.reject("SOA", Rcode.value(fault));
      }
      long checks = primary.count("SOA");
      assertThat(secondary.must("refresh", ZONE)).contains("serial " + serial);
      assertThat(primary.count("SOA") > checks)
          .as("it is asked only the first time")
          .isEqualTo(serial == 1);
    }
    assertThat(quirks()).contains("no-serial-check");
  }

  private byte[] withoutAuthority(Message query, long serial) {
    Message reply = ScriptedPrimary.reply(query, List.of(primary.soa(serial)));
    reply.getHeader().unsetFlag(Flags.AA);
    return reply.toWire();
  }

  @Test
  void anIxfrThatGetsNoAnswerIsSentOnceAndBecomesAxfr() throws IOException {
    startAtSerialOne("limits: {transfer-idle: 1s}", "");
    for (int serial : List.of(2, 3)) {
      primary.publish(serial, NEW).on("IXFR", query -> List.of());
      sendNotify();
      secondary.dig.awaitSerial(ZONE, serial);
    }
    assertThat(primary.count("IXFR")).isOne();
    assertThat(quirks()).contains("no-ixfr");
  }

  @Test
  void aSecondaryThatFailsOnEdnsIsNotifiedAndProbedWithoutIt() throws IOException {
    DatagramSocket socket = stopLater(new DatagramSocket(0, Ports.LOOPBACK));
    CompletableFuture.runAsync(() -> answerWithoutEdns(socket), task -> new Thread(task).start());
    TestServer source = server("source");
    source.write("zone", TestServer.zone(1));
    source.start(
        "zones: [{name: %s, file: zone, notify: '127.0.0.1:%d'}]"
            .formatted(ZONE, socket.getLocalPort()));

    source.must("wait", ZONE);
    assertThat(source.must("notify", ZONE)).contains("acknowledged");
    assertThat(source.status(ZONE).at("/secondaries/0/quirks/0").asText()).isEqualTo("no-edns");
  }

  private void answerWithoutEdns(DatagramSocket socket) {
    try {
      while (true) {
        DatagramPacket packet = new DatagramPacket(new byte[512], 512);
        socket.receive(packet);
        Message query = new Message(Arrays.copyOf(packet.getData(), packet.getLength()));
        boolean notify = query.getHeader().getOpcode() == Opcode.NOTIFY;
        packet.setData(
            query.getOPT() != null || notify
                ? failure(query, query.getOPT() != null ? Rcode.SERVFAIL : Rcode.NOERROR)
                : ScriptedPrimary.reply(query, List.of(primary.soa(1))).toWire());
        socket.send(packet);
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  @Test
  void aPrimaryNamedByHostMayNotifyFromItsNewAddress() throws IOException {
    primary.publish(1, OLD).start();
    Path hosts = secondary.write("hosts", "127.0.0.1 primary.test\n");
    secondary
        .configure(
            "zones: [{name: %s, primaries: 'primary.test:%d'}]".formatted(ZONE, primary.port))
        .spawn("-Djdk.net.hosts.file=" + hosts, "-Dsun.net.inetaddr.ttl=0")
        .awaitState(ZONE, "ok");
    secondary.write("hosts", "127.0.0.2 primary.test\n");

    try (DatagramSocket moved = new DatagramSocket(new InetSocketAddress("127.0.0.2", 0))) {
      moved.setSoTimeout(10_000);
      byte[] notify = ScriptedPrimary.notification(ZONE).toWire();
      eventually(
          () -> {
            moved.send(new DatagramPacket(notify, notify.length, secondary.dig.server()));
            DatagramPacket reply = new DatagramPacket(new byte[512], 512);
            moved.receive(reply);
            assertThat(reply.getData()[3] & 15).isEqualTo(Rcode.NOERROR);
          });
    }
  }
}
