package org.zoneferry.dynamic;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Updates;

/** RFC 2136 on the wire. */
class UpdateProtocolTest extends UpdateTest {
  @Test
  void everyPrerequisiteHasItsResponseCodeAndAFailedOneChangesNothing() {
    start(OPEN, "www A 192.0.2.1", "www A 192.0.2.2", "a.empty A 192.0.2.1");
    Map<String, String> cases = new LinkedHashMap<>();
    cases.put("present nope", "NXDOMAIN");
    cases.put("present empty", "NXDOMAIN");
    cases.put("absent www", "YXDOMAIN");
    cases.put("present www TXT", "NXRRSET");
    cases.put("absent WWW A", "YXRRSET");
    cases.put("present www A 192.0.2.1", "NXRRSET");
    cases.put("present www.other.test.", "NOTZONE");
    cases.forEach(
        (line, code) -> assertThat(send(line, "add new 60 A 192.0.2.9")).as(line).isEqualTo(code));
    assertThat(server.dig.serial(ZONE)).isOne();

    update(
        "present www",
        "absent empty",
        "present www A",
        "absent www TXT",
        "present www A 192.0.2.2",
        "present www A 192.0.2.1",
        "add new 60 A 192.0.2.9");
    assertThat(server.dig.serial(ZONE)).isEqualTo(2);
  }

  @Test
  void whatWouldMakeTheZoneInvalidIsIgnored() {
    start(OPEN, "www A 192.0.2.1", "alias CNAME www");
    update(
        "add www 0 CNAME alias",
        "add alias 0 A 192.0.2.1",
        "add * 60 NS ns.example.net.",
        "delete @",
        "delete @ NS",
        "delete @ NS ns.example.net.",
        "delete @ SOA",
        "add @ 60 SOA ns admin 0 1 2 3 4",
        "add sub 60 DS 1 13 2 " + "ab".repeat(32));
    assertThat(server.dig.serial(ZONE)).isOne();

    update("add alias 60 CNAME other.test.");
    assertThat(server.dig.answers("alias." + ZONE, "CNAME")).containsExactly("other.test.");
  }

  @Test
  void aNewTtlReachesTheWholeRrsetAndSecondariesGetAnIxfr() {
    start(OPEN, "www A 192.0.2.1");
    update("add www 5 A 192.0.2.2");
    assertThat(server.dig.ask("www." + ZONE, "A").getSection(Section.ANSWER))
        .hasSize(2)
        .allMatch(record -> record.getTTL() == 5);
    assertThat(server.dig.ixfr(ZONE, 1, null).isIXFR()).isTrue();
    assertThat(server.must("history", ZONE)).contains("update by key xfr. from 127.0.0.1");
  }

  @Test
  void anUpdateMayRaiseTheSerialItselfAndItsSoaOutlivesAnEditOfTheFile() {
    start(OPEN);
    update("add @ 300 SOA ns.example.net. new.example.net. 1000 3600 600 86400 60");
    server.write("zone", TestServer.zone(1, "www A 192.0.2.1"));
    server.must("reload", ZONE);
    assertThat(server.dig.answers(ZONE, "SOA").get(0)).contains("new.example.net. 1001 ");
  }

  @Test
  void aNameServerInTheZoneKeepsItsAddress() {
    start(OPEN, "@ NS ns", "ns A 192.0.2.53");
    assertThat(send("delete ns")).isEqualTo("REFUSED");
    assertThat(send("add @ 300 NS lame")).isEqualTo("REFUSED");
    update("delete @ NS ns", "delete ns");
  }

  @Test
  void aMalformedUpdateGetsFormerr() {
    start("allow-update: 127.0.0.1");
    String zone = "076578616d706c650474657374000006" + "0001";
    for (String record :
        List.of(
            "c00c 0001 0001 0000003c 0003 c00002", // a short address
            "c00c 0010 0001 0000003c 0002 0561", // a string longer than its record
            "c00c 0001 0001 0000003c 0000", // an addition without data
            "c00c 00ff 0001 0000003c 0000", // an addition of ANY
            "c00c 0001 00ff 0000003c 0000", // a deletion with a TTL
            "c00c 00fc 00ff 00000000 0000", // a deletion of AXFR
            "c00c 0001 0003 0000003c 0004 c0000201", // class CH
            "c00c 0001 0001 0000003c 0004 c0")) { // cut short
      byte[] request =
          HexFormat.of().parseHex(("123428000001000000010000" + zone + record).replace(" ", ""));
      assertThat(server.dig.udp(request, 10_000)[3] & 15).as(record).isEqualTo(Rcode.FORMERR);
    }
    for (String head :
        List.of(
            "123428000000000000000000",
            "123428000001000000000000" + zone.replace("0006", "0001"))) {
      assertThat(server.dig.udp(HexFormat.of().parseHex(head), 10_000)[3] & 15)
          .isEqualTo(Rcode.FORMERR);
    }
    assertThat(server.dig.serial(ZONE)).isOne();
  }

  @Test
  void aRepeatGetsTheFirstAnswerAndALargeDatagramIsTaken() {
    start(OPEN);
    String[] lines =
        Stream.concat(
                Stream.of("absent pc"),
                IntStream.range(0, 14).mapToObj(n -> "add pc 60 TXT " + n + "x".repeat(250)))
            .toArray(String[]::new);
    Message update = Updates.of(ZONE, TestServer.KEY, lines);
    assertThat(server.dig.udp(update).getRcode()).isZero();
    assertThat(server.dig.udp(update).getRcode()).isZero();
    update.getHeader().setID(update.getHeader().getID() ^ 1);
    assertThat(server.dig.udp(update).getRcode()).isEqualTo(Rcode.YXDOMAIN);
  }

  @Test
  void theRateLimiterNeverTruncatesTheAnswerToAnUpdate() {
    server.write("zone", TestServer.zone(1));
    configure(
            "rate-limit: {responses-per-second: 1, slip: 1}",
            "allow-update: {address: 127.0.0.1, names: ok.%s}".formatted(ZONE))
        .start();
    for (int i = 0; i < 10; i++) {
      for (String name : List.of("ok", "other")) {
        Message reply = server.dig.udp(Updates.of(ZONE, null, "add " + name + " 60 TXT " + i));
        assertThat(reply.getHeader().getFlag(Flags.TC)).isFalse();
        assertThat(reply.getRcode()).isEqualTo(name.equals("ok") ? Rcode.NOERROR : Rcode.REFUSED);
      }
    }
  }

  @Test
  void requestsThatWaitTogetherShareACommitButEachFailsAlone() throws IOException {
    start(OPEN + ", guard: {max-shrink: 30%}", "$GENERATE 1-100 many TXT $");
    List<Message> updates = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      updates.add(
          Updates.of(
              ZONE,
              TestServer.KEY,
              i == 20 ? "absent many" : "absent h" + i,
              "add h" + i + " 60 A 192.0.2.1"));
    }
    assertThat(pipelined(updates))
        .containsOnlyOnce(Rcode.YXDOMAIN)
        .filteredOn(code -> code == 0)
        .hasSize(29);
    assertThat(server.dig.serial(ZONE)).isLessThan(30);

    updates.replaceAll(
        old ->
            Updates.of(
                ZONE, TestServer.KEY, "add again" + old.getHeader().getID() + " 60 A 192.0.2.1"));
    updates.set(10, Updates.of(ZONE, TestServer.KEY, "delete many"));
    assertThat(pipelined(updates))
        .containsOnlyOnce(Rcode.REFUSED)
        .filteredOn(code -> code == 0)
        .hasSize(29);
    assertThat(lastRefusal()).contains("guard.max-shrink");
  }

  @Test
  void ofUpdatesThatAllAskForTheServedSoaOneSucceeds() throws IOException {
    start(OPEN);
    String soa = "present @ SOA " + server.dig.answers(ZONE, "SOA").get(0);
    List<Message> updates =
        IntStream.range(0, 10)
            .<Message>mapToObj(
                i -> Updates.of(ZONE, TestServer.KEY, soa, "add h" + i + " 60 TXT x"))
            .toList();
    assertThat(pipelined(updates))
        .containsOnlyOnce(Rcode.NOERROR)
        .containsOnly(Rcode.NOERROR, Rcode.NXRRSET);
  }

  @Test
  void whatIsPastALimitIsRefused() throws IOException {
    server.write("zone", TestServer.zone(1));
    configure("limits: {update-queue: 1, update-records: 300, zone-records: 280}", OPEN).start();
    IntFunction<String[]> additions =
        count ->
            IntStream.range(0, count)
                .mapToObj(n -> "add h" + n + " 60 TXT x")
                .toArray(String[]::new);
    assertThat(send(additions.apply(301))).isEqualTo("REFUSED");
    assertThat(send(additions.apply(290))).isEqualTo("REFUSED");
    assertThat(server.dig.serial(ZONE)).isOne();

    for (int part = 0; part < 2; part++) {
      String half = "add big 60 TXT " + part + (" " + "x".repeat(255)).repeat(130);
      assertThat(send(half)).isEqualTo(part == 0 ? "NOERROR" : "REFUSED");
    }
    List<Message> flood =
        IntStream.range(0, 30)
            .<Message>mapToObj(n -> Updates.of(ZONE, TestServer.KEY, "add f" + n + " 60 TXT x"))
            .toList();
    List<Integer> codes = pipelined(flood);
    assertThat(codes).contains(Rcode.NOERROR, Rcode.REFUSED);
    assertThat(records()).hasSize(1 + Collections.frequency(codes, Rcode.NOERROR));
  }

  private List<Integer> pipelined(List<Message> updates) throws IOException {
    ByteBuffer all = ByteBuffer.allocate(1 << 16);
    for (Message update : updates) {
      byte[] wire = update.toWire(Message.MAXLENGTH);
      all.putShort((short) wire.length).put(wire);
    }
    List<Integer> codes = new ArrayList<>();
    try (Socket socket = server.dig.connect()) {
      socket.getOutputStream().write(all.array(), 0, all.position());
      while (codes.size() < updates.size()) {
        codes.add(Dig.parse(Dig.receive(socket)).getRcode());
      }
    }
    return codes;
  }
}
