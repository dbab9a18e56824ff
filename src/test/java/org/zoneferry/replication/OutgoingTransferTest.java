package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Dig.lines;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Dig.withEdns;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.DClass;
import org.xbill.DNS.ExtendedErrorCodeOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.xbill.DNS.ZoneTransferIn;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class OutgoingTransferTest extends ServerTest {
  private static final String ZONE = "example.test.";

  /** Some 12 MB, which is more than the kernel buffers on a connection. */
  private static final String BULK = "$GENERATE 1-48000 h$ TXT " + "x".repeat(250);

  private TestServer primary;

  private void start(String top, String text) {
    primary = server("primary");
    primary.write("zone", text);
    primary.start(
        top
            + "\n"
            + TestServer.KEYS
            + "zones: [{name: %s, file: zone, allow-transfer: 127.0.0.1}, {name: closed.test, file: zone}]"
                .formatted(ZONE));
  }

  private void publish(String text) {
    primary.write("zone", text);
    primary.must("reload", ZONE);
  }

  @Test
  void onlyListedClientsMayTransfer() {
    start("", zone(1));
    assertThat(primary.dig.axfr(ZONE, null)).hasSize(2);
    assertThat(primary.dig.tcp(query("closed.test", "AXFR")).getRcode()).isEqualTo(Rcode.REFUSED);
    assertThat(primary.dig.tcp(query("sub." + ZONE, "AXFR")).getRcode()).isEqualTo(Rcode.NOTAUTH);
    eventually(
        () ->
            assertThat(primary.status("closed.test").at("/last_refused/reason").asText())
                .contains("allow-transfer"));
  }

  @Test
  void messagesAreCutByOctetsAndLeaveRoomForTsig() {
    String huge = ("\"" + "x".repeat(255) + "\" ").repeat(250);
    start(
        "",
        zone(
            1,
            "a TXT " + huge,
            "b TXT " + huge,
            "b TXT y " + huge,
            "$GENERATE 1-10000 many AAAA ::${0,4,x}"));
    assertThat(primary.dig.axfr(ZONE, TestServer.KEY)).hasSize(10_005);
  }

  @Test
  void aSlowReaderGetsOneVersionAndMayQueryAfterwards() throws IOException {
    start("", zone(1, BULK));
    try (Socket socket = primary.dig.connect()) {
      Dig.send(socket, query(ZONE, "AXFR").toWire());
      List<Record> records =
          new ArrayList<>(Dig.parse(Dig.receive(socket)).getSection(Section.ANSWER));
      publish(zone(2));
      while (records.size() < 48_003) {
        records.addAll(Dig.parse(Dig.receive(socket)).getSection(Section.ANSWER));
      }
      assertThat(records.get(48_002)).isEqualTo(records.get(0));
      Dig.send(socket, query(ZONE, "SOA").toWire());
      assertThat(lines(Dig.parse(Dig.receive(socket)), Section.ANSWER))
          .singleElement()
          .asString()
          .contains(" 2 3600");
    }
  }

  @Test
  void aStalledReaderHoldsOneSlotUntilItIsCutOff() throws IOException {
    start("limits: {transfers-out: 1, tcp-stall: 2s}", zone(1, BULK));
    try (Socket stalled = primary.dig.connect()) {
      Dig.send(stalled, query(ZONE, "AXFR").toWire());
      Dig.receive(stalled);
      Message refusal = primary.dig.tcp(withEdns(query(ZONE, "AXFR"), 0));
      assertThat(refusal.getRcode()).isEqualTo(Rcode.SERVFAIL);
      assertThat(((ExtendedErrorCodeOption) refusal.getOPT().getOptions(15).get(0)).getText())
          .contains("limits.transfers-out");
      eventually(() -> assertThat(primary.dig.tcp(query(ZONE, "AXFR")).getRcode()).isZero());
    }
  }

  @Test
  void reloadsGiveDeltasThatSurviveARestart() {
    start("", zone(1, "www A 192.0.2.1"));
    publish(zone(2, "www A 192.0.2.2"));
    publish(zone(3, "www 60 A 192.0.2.2"));
    List<ZoneTransferIn.Delta> deltas =
        primary.restart().dig.ixfr(ZONE, 1, TestServer.KEY).getIXFR();
    assertThat(deltas)
        .extracting(delta -> delta.start + ">" + delta.end)
        .containsExactly("1>2", "2>3");
    assertThat(lines(deltas.get(0).deletes)).endsWith("www.example.test. A 192.0.2.1");
    assertThat(deltas.get(1).adds.get(1).getTTL()).isEqualTo(60);
    assertThat(primary.dig.ixfr(ZONE, 3, null).isCurrent()).isTrue();
    assertThat(primary.dig.ixfr(ZONE, 0, null).isAXFR()).isTrue();
  }

  @Test
  void ixfrOverUdpGivesTheDeltaIfItFitsAndOtherwiseTheSoa() throws IOException {
    start("", zone(1));
    publish(zone(2, "$GENERATE 1-50 h$ A 192.0.2.1"));
    publish(zone(3, "$GENERATE 1-51 h$ A 192.0.2.1"));
    assertThat(ixfrOverUdp(2)).hasSize(5);
    assertThat(ixfrOverUdp(1)).hasSize(1);
    assertThat(ixfrOverUdp(3)).hasSize(1);
  }

  private List<Record> ixfrOverUdp(long serial) throws IOException {
    Message query = query(ZONE, "IXFR");
    query.addRecord(
        Record.fromString(
            Dig.name(ZONE), Type.SOA, DClass.IN, 0, ". . " + serial + " 0 0 0 0", Name.root),
        Section.AUTHORITY);
    query.setTSIG(TestServer.KEY);
    byte[] signed = query.toWire(Message.MAXLENGTH);
    byte[] wire = primary.dig.udp(signed, 5000);
    assertThat(TestServer.KEY.verify(Dig.parse(wire), wire, Dig.parse(signed).getTSIG())).isZero();
    return Dig.parse(wire).getSection(Section.ANSWER);
  }

  @Test
  void aSmallTransferOvertakesALargeOneOnTheSameConnection() throws IOException {
    start("", zone(1, BULK));
    publish(zone(2, BULK));
    Message ixfr = query(ZONE, "IXFR");
    ixfr.addRecord(
        Record.fromString(Dig.name(ZONE), Type.SOA, DClass.IN, 0, ". . 1 0 0 0 0", Name.root),
        Section.AUTHORITY);
    try (Socket socket = primary.dig.connect()) {
      Dig.send(socket, query(ZONE, "AXFR").toWire());
      Dig.send(socket, ixfr.toWire());
      eventually(
          () ->
              assertThat(primary.must("history", ZONE))
                  .hasLineCount(3)); // the store has read the delta
      int records = 0;
      for (Message next = Dig.parse(Dig.receive(socket));
          next.getQuestion().getType() == Type.AXFR;
          next = Dig.parse(Dig.receive(socket))) {
        records += next.getSection(Section.ANSWER).size();
      }
      assertThat(records).isLessThan(48_000);
    }
  }
}
