package org.zoneferry.answer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Dig.lines;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Dig.withEdns;
import static org.zoneferry.testing.TestServer.zone;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.TestServer;

class LookupTest {
  private static TestServer server;
  private static Dig dig;

  @BeforeAll
  static void start(@TempDir Path folder) {
    server = new TestServer(folder);
    server.write(
        "main.zone",
        zone(
            1,
            """
        www A 192.0.2.1
        www AAAA 2001:db8::1
        www TXT hello
        a.b.deep A 192.0.2.2
        *.wild A 192.0.2.3
        taken.wild TXT taken
        x.ent.wild A 192.0.2.4
        *.alias CNAME www
        one CNAME two
        two CNAME www
        dangling CNAME nowhere
        outside CNAME elsewhere.example.
        loop1 CNAME loop2
        loop2 CNAME loop1
        *.wildloop CNAME again.wildloop
        old DNAME new
        hidden.old A 192.0.2.5
        host.new A 192.0.2.6
        grow DNAME %s.grow
        child NS ns.child
        child NS www
        child DS 1 8 2 %s
        ns.child A 192.0.2.7
        mail.child A 192.0.2.8
        nested NS ns.example.net.
        nested DS 2 8 2 %2$s
        @ MX 10 www
        @ MX 20 www
        @ MX 30 mail.child
        _sip._tcp SRV 0 0 5060 www
        list MG one
        list MB www
        list MR two
        MiXed CNAME Target.Example.ORG.
        """
                .formatted("x".repeat(63), "ab".repeat(32)),
            repeat(40, "big TXT \"%0100d\""),
            repeat(13, "crowded NS ns%d.crowded"),
            repeat(13, "ns%d.crowded AAAA 2001:db8::1"),
            repeat(13, "spacious NS ns%d.far"),
            repeat(13, "ns%d.far AAAA 2001:db8::1"),
            "tobig CNAME big"));
    server.write("nested.zone", zone(7, "www A 192.0.2.9"));
    server.start(
        """
        zones:
          - {name: example.test, file: main.zone}
          - {name: nested.example.test, file: nested.zone}
          - {name: broken.test, file: missing.zone}
        """);
    dig = server.dig;
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void answersWithAuthorityAndEchoesTheQuerysCase() {
    Message reply = dig.ask("wWw.ExAmPle.TEST", "A");
    assertThat(reply.getHeader().getFlag(Flags.AA)).isTrue();
    assertThat(reply.getQuestion().getName()).hasToString("wWw.ExAmPle.TEST.");
    assertThat(lines(reply, Section.ANSWER)).containsExactly("wWw.ExAmPle.TEST. A 192.0.2.1");
    assertThat(dig.answers("mixed.example.test", "CNAME")).containsExactly("Target.Example.ORG.");
  }

  @ParameterizedTest
  @CsvSource({
    "nope, A, NXDOMAIN", "www, MX, NOERROR", "deep, A, NOERROR", "b.deep, ANY, NOERROR",
        "c.deep, A, NXDOMAIN",
    "taken.wild, A, NOERROR", "ent.wild, A, NOERROR", "y.ent.wild, A, NXDOMAIN",
        "any.wild, MX, NOERROR", "www, MAILB, NOERROR"
  })
  void negativeAnswersCarryTheSoaWithItsMinimumTtl(String name, String type, String rcode) {
    Message reply = ask(name, type);
    assertThat(Rcode.string(reply.getRcode())).isEqualTo(rcode);
    assertThat(reply.getSection(Section.ANSWER)).isEmpty();
    assertThat(reply.getSection(Section.AUTHORITY))
        .singleElement()
        .matches(soa -> soa.getType() == Type.SOA && soa.getTTL() == 60);
  }

  @Test
  void wildcardsAnswerForAnyDepthAndMayBeAliases() {
    assertThat(lines(ask("a.b.wild", "A"), Section.ANSWER))
        .containsExactly("a.b.wild.example.test. A 192.0.2.3");
    assertThat(dig.answers("x.alias.example.test", "A"))
        .containsExactly("www.example.test.", "192.0.2.1");
  }

  @Test
  void aliasChainsAreFollowedWithinTheZone() {
    assertThat(dig.answers("one.example.test", "A"))
        .containsExactly("two.example.test.", "www.example.test.", "192.0.2.1");
    assertThat(dig.answers("one.example.test", "CNAME")).containsExactly("two.example.test.");
    assertThat(dig.rcode("dangling.example.test", "A")).isEqualTo("NXDOMAIN");
    assertThat(dig.rcode("outside.example.test", "A")).isEqualTo("NOERROR");
  }

  @Test
  void aliasLoopsEndAfterOneRound() {
    assertThat(dig.answers("loop1.example.test", "A")).hasSize(2);
    assertThat(dig.answers("x.wildloop.example.test", "A")).hasSize(2);
  }

  @Test
  void dnameRewritesNamesBelowItAndHidesWhatIsThere() {
    assertThat(lines(ask("host.old", "A"), Section.ANSWER))
        .containsExactly(
            "old.example.test. DNAME new.example.test.",
            "host.old.example.test. CNAME host.new.example.test.",
            "host.new.example.test. A 192.0.2.6");
    assertThat(dig.rcode("hidden.old.example.test", "A")).isEqualTo("NXDOMAIN");
    assertThat(dig.tcp(query("a.grow.example.test", "A")).getRcode()).isEqualTo(Rcode.YXDOMAIN);
  }

  @Test
  void delegationsReferWithGlueAndNeverAnswerFromIt() {
    Message reply = ask("ns.child", "A");
    assertThat(reply.getHeader().getFlag(Flags.AA)).isFalse();
    assertThat(reply.getSection(Section.ANSWER)).isEmpty();
    assertThat(reply.getSection(Section.AUTHORITY)).hasSize(2);
    assertThat(lines(reply, Section.ADDITIONAL))
        .startsWith("ns.child.example.test. A 192.0.2.7")
        .contains("www.example.test. A 192.0.2.1");
  }

  @Test
  void theClosestZoneAnswersButTheParentHasTheDs() {
    assertThat(dig.answers("www.nested.example.test", "A")).containsExactly("192.0.2.9");
    assertThat(dig.serial("nested.example.test")).isEqualTo(7);
    assertThat(dig.answers("nested.example.test", "DS"))
        .singleElement()
        .asString()
        .startsWith("2 8 2");
    assertThat(dig.answers("child.example.test", "DS"))
        .singleElement()
        .asString()
        .startsWith("1 8 2");
  }

  @Test
  void additionalAddressesComeOnceAndOnlyFromAuthoritativeNames() {
    List<String> addresses =
        List.of("www.example.test. A 192.0.2.1", "www.example.test. AAAA 2001:db8:0:0:0:0:0:1");
    assertThat(lines(dig.ask("example.test", "MX"), Section.ADDITIONAL)).isEqualTo(addresses);
    assertThat(lines(ask("_sip._tcp", "SRV"), Section.ADDITIONAL)).isEqualTo(addresses);
  }

  @Test
  void mailbGivesTheThreeMailboxTypesAndAnyGivesOneRrset() {
    assertThat(ask("list", "MAILB").getSection(Section.ANSWER))
        .extracting(Record::getType)
        .containsExactly(Type.MB, Type.MG, Type.MR);
    assertThat(dig.answers("www.example.test", "ANY")).containsExactly("192.0.2.1");
  }

  @Test
  void truncationDropsWholeRrsets() {
    byte[] wire = dig.udp(withEdns(query("tobig.example.test", "TXT"), 0).toWire(), 5000);
    assertThat(wire.length).isLessThanOrEqualTo(1232);
    assertThat(Dig.parse(wire).getHeader().getFlag(Flags.TC)).isTrue();
    assertThat(lines(Dig.parse(wire), Section.ANSWER))
        .containsExactly("tobig.example.test. CNAME big.example.test.");
    assertThat(dig.tcp(query("tobig.example.test", "TXT")).getSection(Section.ANSWER)).hasSize(41);
  }

  @Test
  void onlyGlueBelowTheCutIsWorthTruncatingFor() {
    assertThat(ask("crowded", "A").getHeader().getFlag(Flags.TC)).isTrue();
    assertThat(ask("spacious", "A").getHeader().getFlag(Flags.TC)).isFalse();
    Message roomy = dig.udp(withEdns(query("crowded.example.test", "A"), 0));
    assertThat(roomy.getHeader().getFlag(Flags.TC)).isFalse();
    assertThat(lines(roomy, Section.ADDITIONAL)).hasSize(13);
    assertThat(roomy.numBytes()).as("with every name compressed").isLessThan(700);
  }

  @Test
  void otherZonesAreRefusedAndEmptyOnesFail() {
    assertThat(dig.rcode("example.org", "A")).isEqualTo("REFUSED");
    assertThat(dig.rcode("www.broken.test", "A")).isEqualTo("SERVFAIL");
  }

  private static Message ask(String relative, String type) {
    return dig.ask(relative + ".example.test", type);
  }

  private static String repeat(int times, String template) {
    return IntStream.range(0, times)
        .mapToObj(n -> template.formatted(n))
        .collect(Collectors.joining("\n"));
  }
}
