package org.zoneferry.answer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.zoneferry.testing.Dig.lines;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Dig.withEdns;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.CookieOption;
import org.xbill.DNS.DClass;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.ExtendedFlags;
import org.xbill.DNS.Flags;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.TSIG;
import org.xbill.DNS.Type;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Wire;

/** Headers, EDNS and malformed input, as RFC 8906 probes them. */
class ProtocolTest extends ServerTest {
  private static final String WWW = "www.example.test.";
  private static final byte[] CLIENT_COOKIE = {1, 2, 3, 4, 5, 6, 7, 8};

  private TestServer server;

  private Dig start(String settings) {
    server = server("primary");
    server.write("zone", zone(42, "www A 192.0.2.1", "ftp A 192.0.2.1"));
    return server.start(
            settings
                + "\nzones: [{name: example.test, file: zone}, {name: empty.test, file: none}]")
        .dig;
  }

  @Test
  void answersOverIpv6AndPipelinedTcpEvenAfterAHalfClose() throws IOException {
    int port = Ports.free();
    start("listen: [\"[::1]:%d\", \"127.0.0.1:%1$d\"]".formatted(port));
    assertThat(new Dig(new InetSocketAddress("::1", port)).answers(WWW, "A"))
        .containsExactly("192.0.2.1");
    try (Socket socket = new Dig(port).connect()) {
      for (int id = 0; id < 200; id++) {
        Message query = query(WWW, "A");
        query.getHeader().setID(id);
        Dig.send(socket, query.toWire());
      }
      socket.shutdownOutput();
      for (int id = 0; id < 200; id++) {
        assertThat(Dig.parse(Dig.receive(socket)).getHeader().getID()).isEqualTo(id);
      }
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void copiesRdAndCdButNoOtherFlag() {
    byte[] query = query(WWW, "A").toWire();
    query[2] = 0x03; // TC, RD
    query[3] = (byte) 0xf0; // RA, Z, AD, CD
    assertThat(Arrays.copyOfRange(start("").udp(query, 5000), 2, 4)).containsExactly(0x85, 0x10);
  }

  @Test
  void otherOpcodesAndClassesAreDeclined() {
    Dig dig = start("");
    for (int opcode : List.of(Opcode.IQUERY, Opcode.STATUS, 15)) {
      Message query = query(WWW, "A");
      query.getHeader().setOpcode(opcode);
      byte[] reply = dig.udp(query.toWire(), 5000);
      assertThat(List.of(reply[2] >> 3 & 15, reply[3] & 15)).containsExactly(opcode, Rcode.NOTIMP);
    }
    assertThat(
            dig.udp(Message.newQuery(Record.newRecord(Dig.name(WWW), Type.A, DClass.CH)))
                .getRcode())
        .isEqualTo(Rcode.REFUSED);
    assertThat(dig.rcode("example.test", "AXFR")).isEqualTo("NOTIMP");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "000000000000 0000 0000 0000", // no question
        "000000000001 0000 0000 0000 03777777", // cut short
        "000000000001 0000 0000 0000 c00c 00010001", // a pointer to itself
        "000000000001 0000 0000 0000 4100 00010001", // an unknown label type
        "000000000002 0000 0000 0000 0000010001 0000010001", // two questions
        "000000000001 0000 0000 0000 0000010001 ff", // trailing octets
        "000000000001 0000 0000 0002 0000010001 00002904d0000000000000 00002904d0000000000000", // two OPTs
        "000000000001 0000 0000 0001 0000010001 00002904d0000000000004000a0008", // an option past
        // its OPT
      })
  void malformedQueriesGetFormerr(String hex) {
    byte[] reply = start("").udp(HexFormat.of().parseHex(hex.replace(" ", "")), 5000);
    assertThat(Dig.parse(reply).getRcode()).isEqualTo(Rcode.FORMERR);
  }

  @Test
  void neverRepliesToAReplyOrAFragment() throws IOException {
    Message response = query(WWW, "A");
    response.getHeader().setFlag(Flags.QR);
    Message real = query(WWW, "MX");
    try (Socket socket = start("").connect()) {
      Dig.send(socket, response.toWire());
      Dig.send(socket, new byte[5]);
      Dig.send(socket, real.toWire());
      assertThat(Dig.parse(Dig.receive(socket)).getQuestion()).isEqualTo(real.getQuestion());
    }
  }

  @Test
  void ednsIsVersionZeroAt1232AndIgnoresWhatItDoesNotKnow() {
    Dig dig = start("");
    assertThat(dig.ask(WWW, "A").getOPT()).isNull();
    OPTRecord opt =
        dig.udp(
                withEdns(
                    query(WWW, "A"),
                    ExtendedFlags.DO | 0x40,
                    new GenericEDNSOption(100, new byte[3])))
            .getOPT();
    assertThat(List.of(opt.getPayloadSize(), opt.getFlags(), opt.getOptions().size()))
        .containsExactly(1232, ExtendedFlags.DO, 0);
    Message future = query(WWW, "A");
    future.addRecord(new OPTRecord(512, 0, 1), Section.ADDITIONAL);
    Message reply = dig.udp(future);
    assertThat(List.of(reply.getRcode(), reply.getOPT().getVersion()))
        .containsExactly(Rcode.BADVERS, 0);
  }

  @Test
  void givesNsidZoneVersionAndExpireOnRequest() {
    Message reply =
        start("nsid: ns7")
            .udp(withEdns(query("nope.example.test", "A"), 0, empty(3), empty(9), empty(19)));
    assertThat(option(reply, 3)).isEqualTo("6e7337");
    assertThat(option(reply, 9)).isEqualTo("00015180");
    assertThat(option(reply, 19)).isEqualTo("02000000002a");
    assertThat(
            server
                .dig
                .udp(withEdns(query(WWW, "A"), 0, new GenericEDNSOption(19, new byte[1])))
                .getRcode())
        .isEqualTo(Rcode.FORMERR);
    assertThat(server.dig.udp(withEdns(query(WWW, "A"), 0, empty(19), empty(19))).getRcode())
        .isEqualTo(Rcode.FORMERR);
  }

  @Test
  void refusalsAndFailuresSayWhy() {
    Dig dig = start("");
    assertThat(option(dig.udp(withEdns(query("example.org", "A"), 0)), 15)).isEqualTo("0014");
    assertThat(option(dig.udp(withEdns(query("empty.test", "A"), 0)), 15)).startsWith("000e");
    assertThat(option(dig.tcp(withEdns(query("example.test", "AXFR"), 0)), 15)).isEqualTo("0012");
  }

  @Test
  void rateLimitingSlipsAndDropsButSparesCookiesAndTcp() {
    Dig dig = start("rate-limit: {responses-per-second: 2, slip: 2}");
    CookieOption cookie =
        (CookieOption)
            dig.udp(withEdns(query(WWW, "A"), 0, new CookieOption(CLIENT_COOKIE)))
                .getOPT()
                .getOptions(10)
                .get(0);
    Set<String> seen = new HashSet<>();
    eventually(
        () -> {
          byte[] reply =
              dig.udp(query("x" + System.nanoTime() + ".example.test", "A").toWire(), 50);
          seen.add(
              reply == null
                  ? "dropped"
                  : Dig.parse(reply).getHeader().getFlag(Flags.TC) ? "slipped" : "sent");
          assertThat(seen).contains("sent", "slipped", "dropped");
        });
    for (int i = 0; i < 20; i++) {
      assertThat(dig.udp(withEdns(query("x.example.test", "A"), 0, cookie)).getRcode())
          .isEqualTo(Rcode.NXDOMAIN);
      assertThat(dig.tcp(query("x.example.test", "A")).getRcode()).isEqualTo(Rcode.NXDOMAIN);
    }
    assertThat(server.get("/metrics").body())
        .containsPattern("zoneferry_rate_limited_responses_total [1-9]");
  }

  @Test
  void aMalformedCookieIsAnErrorAndABareOneNeedsNoQuestion() {
    Dig dig = start("");
    assertThat(
            dig.udp(withEdns(query(WWW, "A"), 0, new GenericEDNSOption(10, new byte[9])))
                .getRcode())
        .isEqualTo(Rcode.FORMERR);
    Message reply = dig.udp(withEdns(new Message(), 0, new CookieOption(CLIENT_COOKIE)));
    assertThat(reply.getRcode()).isZero();
    assertThat(option(reply, 10)).startsWith("010203040506070801000000").hasSize(48);
  }

  @ParameterizedTest
  @ValueSource(strings = {"AXFR", "IXFR"})
  void octetsAfterATransferRequestAreIgnored(String type) throws IOException {
    Dig dig = start(TestServer.KEYS + "defaults: {allow-transfer: {key: xfr}}");
    Message request = type.equals("AXFR") ? query("example.test", type) : ixfr("example.test");
    request.setTSIG(TestServer.KEY);
    byte[] wire = request.toWire(Message.MAXLENGTH);
    try (Socket socket = dig.connect()) {
      Dig.send(socket, Arrays.copyOf(wire, wire.length + 2));
      assertThat(lines(Dig.parse(Dig.receive(socket)), Section.ANSWER))
          .contains(WWW + " A 192.0.2.1");
    }
  }

  @Test
  void whatOthersAnswerOverUdpIsRateLimitedToo() {
    Dig dig = start("rate-limit: {responses-per-second: 1, slip: 1}");
    Message inverse = new Message();
    inverse.getHeader().setOpcode(Opcode.IQUERY);
    for (Message request :
        List.of(ixfr("example.test"), ScriptedPrimary.notification("example.test"), inverse)) {
      eventually(() -> assertThat(dig.udp(request).getHeader().getFlag(Flags.TC)).isTrue());
      assertThat(dig.tcp(request).getHeader().getFlag(Flags.TC)).isFalse();
    }
  }

  @Test
  void theReplyToABadSignatureHasACookieEvenIfItSlips() {
    Dig dig = start(TestServer.KEYS + "rate-limit: {responses-per-second: 1, slip: 1}");
    Set<Integer> rcodes = new HashSet<>();
    eventually(
        () -> {
          Message request = withEdns(query(WWW, "A"), 0, new CookieOption(CLIENT_COOKIE));
          request.setTSIG(new TSIG(TSIG.HMAC_SHA256, "xfr", "d3Jvbmc="));
          Message reply = dig.udp(request);
          rcodes.add(reply.getOPT().getOptions(10).isEmpty() ? -1 : reply.getRcode());
          assertThat(rcodes).containsExactlyInAnyOrder(Rcode.NOTAUTH, Rcode.BADCOOKIE);
        });
  }

  @Test
  void aSignatureDoesNotMakeABadCookieGood() {
    Message request = withEdns(new Message(), 0, new CookieOption(CLIENT_COOKIE, new byte[16]));
    request.setTSIG(TestServer.KEY);
    assertThat(start(TestServer.KEYS).udp(request).getRcode()).isEqualTo(Rcode.BADCOOKIE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0000 0001 0000010001 016100 002904d0000000000000", // it has an owner
        "0000 0001 0000010001 00 002904d0000000000009 00", // its data is cut short
        "0001 0000 0000010001 00 002904d0000000000000", // it is in the authority section
      })
  void theFormerrForAFaultyOptHasAnOpt(String hex) {
    byte[] request = HexFormat.of().parseHex("0000000000010000" + hex.replace(" ", ""));
    Message reply = Dig.parse(start("").udp(request, 5000));
    assertThat(reply.getRcode()).isEqualTo(Rcode.FORMERR);
    assertThat(reply.getOPT()).isNotNull();
  }

  @Test
  void aPrimarysExtendedErrorShowsEvenWithoutText() {
    start("");
    server("secondary")
        .start("zones: [{name: example.test, primaries: \"" + server.address() + "\"}]")
        .awaitError("example.test", "REFUSED, prohibited");
  }

  @Test
  void anExtendedErrorKeepsItsCodeWhereItsTextDoesNotFit() throws WireFormatException {
    byte[] query = withEdns(query(WWW, "A"), 0).toWire();
    Reply reply = new Reply(org.zoneferry.dns.Message.parse(query, query.length));
    reply.begin(512, null);
    reply.refuse(new Refusal(Rcode.SERVFAIL, 14, "x".repeat(500)));
    assertThat(option(Dig.parse(Wire.bytes(reply.writer())), 15)).isEqualTo("000e");
  }

  @Test
  void theServerSaysOfItselfOnlyWhatItIsToldTo() {
    Dig dig = start("identity: {id: ns7}");
    assertThat(List.of("id.server", "HOSTNAME.bind"))
        .allSatisfy(
            name ->
                assertThat(dig.udp(chaos(name)).getSection(Section.ANSWER))
                    .extracting(Record::getDClass, Record::rdataToString)
                    .containsExactly(tuple(DClass.CH, "ns7")));
    assertThat(dig.udp(chaos("version.bind")).getRcode()).isEqualTo(Rcode.REFUSED);
    assertThat(dig.rcode("id.server", "TXT")).isEqualTo("REFUSED");

    server.configure("identity: {version: hidden}").must("reload");
    assertThat(lines(dig.tcp(chaos("version.server")), Section.ANSWER))
        .containsExactly("version.server. TXT hidden");
    assertThat(dig.udp(chaos("id.server")).getRcode()).isEqualTo(Rcode.REFUSED);
  }

  @Test
  void inverseQueriesAreAnsweredForListedClients() throws IOException {
    Message inverse = new Message();
    inverse.getHeader().setOpcode(Opcode.IQUERY);
    inverse.addRecord(
        Record.fromString(Name.root, Type.A, DClass.IN, 0, "192.0.2.1", Name.root), Section.ANSWER);
    Dig dig = start("allow-inverse: [127.0.0.2]");
    assertThat(dig.udp(inverse).getRcode()).isEqualTo(Rcode.NOTIMP);
    server
        .configure("allow-inverse: [127.0.0.1]\nzones: [{name: example.test, file: zone}]")
        .must("reload");
    Message reply = dig.udp(inverse);
    assertThat(reply.getSection(Section.QUESTION))
        .extracting(question -> question.getName().toString())
        .containsExactly("ftp.example.test.", WWW);
    assertThat(lines(reply, Section.ANSWER)).containsExactly("ftp.example.test. A 192.0.2.1");
  }

  static Message ixfr(String zone) {
    Message request = query(zone, "IXFR");
    request.addRecord(
        new SOARecord(Dig.name(zone), DClass.IN, 0, Name.root, Name.root, 0, 0, 0, 0, 0),
        Section.AUTHORITY);
    return request;
  }

  private static Message chaos(String name) {
    return Message.newQuery(Record.newRecord(Dig.name(name), Type.TXT, DClass.CH));
  }

  private static EDNSOption empty(int code) {
    return new GenericEDNSOption(code, new byte[0]);
  }

  private static String option(Message reply, int code) {
    return HexFormat.of().formatHex(reply.getOPT().getOptions(code).get(0).toWire()).substring(8);
  }
}
