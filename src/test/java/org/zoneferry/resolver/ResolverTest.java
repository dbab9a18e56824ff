package org.zoneferry.resolver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.ExtendedFlags;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class ResolverTest extends ServerTest {
  private static final String OPEN = "allow: 127.0.0.1, query-loopback: true";
  private static ServerTree tree;
  private TestServer server;

  @BeforeAll
  static void plant(@TempDir Path shared) throws IOException {
    tree = new ServerTree(shared);
  }

  @AfterAll
  static void fell() {
    tree.close();
  }

  @Test
  void answersAreProvenWhereTheChainOfTrustReaches() {
    start(tree.resolver(OPEN));
    for (int pass = 0; pass < 2; pass++) { // the second is from the cache
      assertThat(resolve("www.one.test")).isEqualTo("NOERROR AD 192.0.2.1");
      assertThat(resolve("a.b.wild.one.test")).isEqualTo("NOERROR AD 192.0.2.9");
      assertThat(resolve("nope.one.test")).isEqualTo("NXDOMAIN AD");
      assertThat(resolve("big.one.test")).isEqualTo("NOERROR AD");
      assertThat(resolve("www.two.test")).isEqualTo("NOERROR 192.0.2.2");
      assertThat(resolve("far.one.test")).isEqualTo("NOERROR 192.0.2.2");
      assertThat(resolve("www.old.one.test")).isEqualTo("NOERROR 192.0.2.2");
      assertThat(resolve("www.half.test")).isEqualTo("NOERROR 192.0.2.3");
      assertThat(resolve("bare.odd.test")).isEqualTo("NOERROR");
      assertThat(server.dig.udp(query("big.one.test", "TXT")).getHeader().getFlag(Flags.TC))
          .isTrue();
      assertThat(server.dig.tcp(query("big.one.test", "TXT")).getSection(Section.ANSWER))
          .hasSize(21);
    }
    assertThat(server.dig.answers("www.one.test", "A"))
        .as("without DO or RD")
        .containsExactly("192.0.2.1");
  }

  @Test
  void bogusDataGoesOnlyToAClientThatDisablesChecking() {
    start(tree.resolver(OPEN));
    Message unchecked = query("www.bogus.test", "A");
    unchecked.getHeader().setFlag(Flags.CD);
    for (int pass = 0; pass < 2; pass++) {
      assertThat(summary(server.dig.udp(unchecked))).isEqualTo("NOERROR 192.0.2.6");
      assertThat(resolve("www.bogus.test")).startsWith("SERVFAIL").contains("DNSSEC_BOGUS");
    }
    assertThat(resolve("www.stripped.test")).startsWith("SERVFAIL");
  }

  @Test
  void oneQuestionCausesBoundedWork() {
    start(tree.resolver(OPEN));
    tree.rogue.asked.clear();
    assertThat(resolve("loop.one.test")).startsWith("SERVFAIL").contains("the aliases loop");
    assertThat(resolve("www.ping.test")).startsWith("SERVFAIL").contains("no server of ping.test.");
    assertThat(resolve("nope.costly.test")).as("too many NSEC3 iterations").isEqualTo("NXDOMAIN");
    assertThat(resolve("secret.many.odd.test")).startsWith("SERVFAIL");
    assertThat(tree.rogue.asked)
        .hasSizeBetween(2, 11)
        .noneMatch(question -> question.contains("secret"));
  }

  @Test
  void serversAreReachedOverIpv6AndWithoutEdns() {
    start(tree.resolver(OPEN));
    assertThat(resolve("www.six.test")).isEqualTo("NOERROR 192.0.2.66");
    assertThat(resolve("ancient.odd.test")).isEqualTo("NOERROR 192.0.2.14");
  }

  @Test
  void referralsWithoutEndUseUpTheBudget() {
    start(tree.resolver(OPEN));
    assertThat(resolve("d.".repeat(100) + "odd.test"))
        .startsWith("SERVFAIL")
        .contains("more than 128 queries");
  }

  @Test
  void aZoneThatStaysSilentLeavesSocketsForTheOthers() throws IOException {
    start(tree.resolver(OPEN));
    resolve("warm.odd.test");
    try (DatagramSocket flood = new DatagramSocket()) {
      flood.connect(server.dig.server());
      for (int n = 0; n < 1100; n++) {
        byte[] wire = query("mute" + n + ".odd.test", "A").toWire();
        flood.send(new DatagramPacket(wire, wire.length));
        if (n % 50 == 0) {
          resolve("warm.odd.test"); // so that no buffer overflows
        }
      }
      assertThat(resolve("www.one.test")).isEqualTo("NOERROR AD 192.0.2.1");
      DatagramPacket first = new DatagramPacket(new byte[512], 512);
      flood.setSoTimeout(30_000);
      flood.receive(first);
      assertThat(summary(new Message(first.getData()))).contains("waiting for the same zone");
    }
  }

  @Test
  void answersThatWereLookedUpAreCounted() {
    start(tree.resolver(OPEN));
    resolve("nope.one.test");
    resolve("nope.one.test");
    assertThat(server.must("stats", "--json")).containsPattern("\"NXDOMAIN\" *: *2\\b");
  }

  @Test
  void forgedAndForeignRecordsAreNotTaken() {
    start(tree.resolver(OPEN));
    assertThat(resolve("forged.odd.test")).isEqualTo("NOERROR 192.0.2.14");
    assertThat(resolve("foreign.odd.test")).isEqualTo("NOERROR 192.0.2.2");
    IntStream.range(0, 10).forEach(n -> resolve("n" + n + ".odd.test"));
    assertThat(tree.rogue.ports).hasSizeGreaterThan(8);
    assertThat(tree.rogue.ids).hasSizeGreaterThan(8);
    assertThat(server.dig.rcode("ns.odd.test", "A")).as("glue answers nobody").isEqualTo("REFUSED");
  }

  @Test
  void likeQuestionsShareASlowLookupThatDelaysNothingElse() throws IOException {
    startWithOwnZone("");
    try (Socket socket = server.dig.connect()) {
      for (int i = 0; i < 8; i++) {
        Dig.send(socket, query("held.odd.test", "A").toWire());
      }
      eventually(() -> assertThat(tree.rogue.asked).contains("held.odd.test. A"));
      assertThat(resolve("www.mine.test")).isEqualTo("NOERROR 192.0.2.8");
      tree.rogue.releasing = true;
      for (int i = 0; i < 8; i++) {
        assertThat(summary(Dig.parse(Dig.receive(socket)))).isEqualTo("NOERROR 192.0.2.14");
      }
    }
    assertThat(tree.rogue.asked).filteredOn("held.odd.test. A"::equals).hasSizeLessThan(4);
  }

  @Test
  void strangersGetNeitherRecursionNorTheCache() {
    start(tree.resolver("allow: 127.0.0.77, query-loopback: true"));
    assertThat(server.must("resolve", "www.one.test")).contains("192.0.2.1", "proven by DNSSEC");
    Message reply = server.dig.udp(query("www.one.test", "A"));
    assertThat(summary(reply)).startsWith("REFUSED");
    assertThat(reply.getHeader().getFlag(Flags.RA)).isFalse();
  }

  @Test
  void ourZonesWinAndKeepTheirAccessLists() {
    startWithOwnZone("");
    assertThat(resolve("out.mine.test")).isEqualTo("NOERROR 192.0.2.1");
    assertThat(resolve("in.two.test")).isEqualTo("NOERROR 192.0.2.8");
    assertThat(server.dig.ask("www.mine.test", "A").getHeader().getFlag(Flags.RA)).isTrue();
    server.configure(withOwnZone(", allow-query: 127.0.0.77")).must("reload");
    assertThat(resolve("in.two.test")).startsWith("REFUSED");
    assertThat(resolve("www.mine.test")).startsWith("REFUSED");
  }

  @Test
  void serversOnLoopbackAreAskedOnlyIfAllowed() {
    start(tree.resolver("allow: 127.0.0.1"));
    assertThat(resolve("www.one.test")).startsWith("SERVFAIL").contains("may be asked");
  }

  @Test
  void forwardersAreAskedAndTheirAnswersValidated() {
    TestServer forwarder = server("forwarder").start(tree.resolver(OPEN));
    start(
        tree.resolver(
            "allow: 127.0.0.1, forward: {\".\": \"%s\", corp: \"127.0.0.14:%d\"}"
                .formatted(forwarder.address(), tree.port)));
    assertThat(resolve("www.one.test")).isEqualTo("NOERROR AD 192.0.2.1");
    assertThat(resolve("www.bogus.test")).startsWith("SERVFAIL");
    assertThat(resolve("forged.corp")).isEqualTo("NOERROR 192.0.2.14");
  }

  @Test
  void theSystemsFilesAreTheDefaultAndBringTheSpecialNames() {
    start("resolver: {" + OPEN + "}");
    assertThat(resolve("nope")).isEqualTo("NXDOMAIN AD");
    assertThat(resolve("localhost")).isEqualTo("NOERROR 127.0.0.1");
    assertThat(resolve("www.one.test")).isEqualTo("NXDOMAIN");
  }

  @Test
  void commandsTraceListAndFlush() {
    start(tree.resolver(OPEN));
    resolve("www.one.test");
    assertThat(server.must("resolve", "www.one.test", "--trace"))
        .contains("127.0.0.10", "127.0.0.11", "127.0.0.12");
    assertThat(server.cli("resolve", "www.bogus.test").exitCode()).isOne();
    server.must("reload");
    assertThat(server.must("cache", "one.test")).contains("IN A 192.0.2.1", "referral", "secure");
    server.must("flush-cache", "one.test");
    assertThat(server.must("cache")).doesNotContain("192.0.2.1").contains("; test. referral");
    assertThat(server.configure("resolver: {boot-file: absent}").cli("reload").toString())
        .contains("absent", "cannot be read");
    assertThat(server.cli("check-config").err()).contains("warning", "absent");
    server.write("bare", ". 60 NS root.test.\n");
    TestServer.Output check = server.configure("resolver: {boot-file: bare}").cli("check-config");
    assertThat(check.exitCode()).isOne();
    assertThat(check.err()).contains("that server's address");
    server.configure("").must("reload");
    assertThat(server.cli("cache").err()).contains("no resolver");
    assertThat(resolve("www.one.test")).startsWith("REFUSED");
  }

  @Test
  void aDelegationsFaultsAreListed() {
    server = server("resolver");
    server.write("two", TestServer.zone(2));
    server.start(tree.resolver(OPEN) + "zones: {name: two.test, file: two}");
    assertThat(server.must("check-delegation", "one.test"))
        .contains("advice: the parent names only one");
    TestServer.Output half = server.cli("check-delegation", "half.test");
    assertThat(half.exitCode()).isOne();
    assertThat(half.out())
        .contains(
            "dead.half.test. (127.0.0.99) is dead",
            "lame.half.test. (127.0.0.10) is lame",
            "only in the parent's glue");
    assertThat(server.cli("check-delegation", "two.test").out()).contains("(127.0.0.12) lags");
    assertThat(server.cli("check-delegation", "stripped.test").out())
        .contains("fits the parent's DS");
    assertThat(server.cli("check-delegation", "nope.test").out()).contains("does not delegate");
  }

  @Test
  void aSignedZoneFindsItsParentByItself() {
    server = server("resolver");
    server.write("zone", TestServer.zone(1));
    server.start(tree.resolver(OPEN) + "zones: {name: stripped.test, file: zone, sign: true}");
    eventually(
        () ->
            assertThat(server.must("keys", "stripped.test"))
                .contains("the parent's DS fits none of the zone's keys"));
  }

  @Test
  void offItLoadsNoClass() throws IOException {
    server = server("plain").configure("").spawn("-verbose:class");
    assertThat(resolve("www.one.test")).startsWith("REFUSED");
    server.must("reload");
    assertThat(
            server
                .log()
                .lines()
                .filter(
                    line ->
                        line.matches(
                            ".*(zoneferry\\.(resolver|historic)\\.|caffeine|cli\\.Server ).*")))
        .singleElement()
        .asString()
        .contains("cli.Server ");
  }

  private void start(String yaml) {
    server = server("resolver").start(yaml);
  }

  private void startWithOwnZone(String settings) {
    server = server("resolver");
    server.write("mine", TestServer.zone(1, "www A 192.0.2.8", "out CNAME www.one.test."));
    server.start(withOwnZone(settings));
  }

  private static String withOwnZone(String settings) {
    return tree.resolver(OPEN) + "zones: {name: mine.test, file: mine" + settings + "}";
  }

  private static Message query(String name, String type) {
    Message query = Dig.withEdns(Dig.query(name, type), ExtendedFlags.DO);
    query.getHeader().setFlag(Flags.RD);
    return query;
  }

  private String resolve(String name) {
    return summary(server.dig.udp(query(name, "A")));
  }

  private static String summary(Message reply) {
    return Rcode.string(reply.getRcode())
        + (reply.getHeader().getFlag(Flags.AD) ? " AD" : "")
        + reply.getSection(Section.ANSWER).stream()
            .filter(ARecord.class::isInstance)
            .map(record -> " " + record.rdataToString())
            .collect(Collectors.joining())
        + reply.getOPT().getOptions().stream()
            .map(option -> " " + option)
            .collect(Collectors.joining());
  }
}
