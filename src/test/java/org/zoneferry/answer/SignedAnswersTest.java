package org.zoneferry.answer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Dig.lines;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Dig.withEdns;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.ExtendedFlags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.zoneferry.testing.PeerServer;
import org.zoneferry.testing.PeerZone;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

/** Our proofs must be the ones that BIND gives for the same signed zone, also after an IXFR. */
class SignedAnswersTest extends ServerTest {
  private static final String COMMON =
      """
      www A 192.0.2.1
      a.b.deep A 192.0.2.2
      *.wild A 192.0.2.3
      taken.wild TXT taken
      *.alias CNAME www
      dangling CNAME nowhere
      old DNAME deep
      secure NS ns.secure
      secure DS 1 8 2 abababababababababababababababababababababababababababababababab
      ns.secure A 192.0.2.4
      insecure NS ns.example.net.
      far.away NS ns.example.net.
      """;

  private static final List<String> NAMES =
      List.of(
          "www",
          "x.www",
          "deep",
          "b.deep",
          "c.deep",
          "x.wild",
          "x.y.wild",
          "taken.wild",
          "*.wild",
          "x.alias",
          "dangling",
          "a.b.old",
          "secure",
          "x.secure",
          "insecure",
          "x.insecure",
          "far.away",
          "0",
          "zzz",
          "gone",
          "x.gone",
          "h",
          "come",
          "x.come",
          "mmm");

  @ParameterizedTest
  @ValueSource(strings = {"", "-3 -", "-3 abcd -H 2 -A"})
  void proofsMatchBinds(String signerOptions) throws IOException {
    TestServer primary = server("primary");
    TestServer secondary = server("secondary");
    Tools.run(primary.folder, "dnssec-keygen", "-q", "-a", "ED25519", "-f", "KSK", "example.test");
    sign(primary, signerOptions, zone(1, COMMON, "x.gone A 192.0.2.5", "h A 192.0.2.6"));
    primary.start("zones: [{name: example.test, file: zone, allow-transfer: 127.0.0.1}]");
    secondary
        .start("zones: [{name: example.test, primaries: \"%s\"}]".formatted(primary.address()))
        .awaitState("example.test", "ok");

    sign(primary, signerOptions, zone(2, COMMON, "*.come A 192.0.2.7"));
    primary.must("reload");
    assertThat(secondary.must("refresh", "example.test")).contains("IXFR");

    PeerZone same = PeerZone.primary("example.test");
    PeerServer bind = stopLater(new PeerServer(PeerServer.Kind.BIND, folder.resolve("bind")));
    bind.write(same.file(), Files.readString(primary.folder.resolve("zone")));
    bind.start(same).awaitSerial("example.test", 2);
    for (String name : NAMES) {
      for (String type : List.of("A", "MX", "DS")) {
        Message query = withEdns(query(name + ".example.test", type), ExtendedFlags.DO);
        List<String> expected = essence(bind.dig.tcp(query));
        assertThat(essence(primary.dig.tcp(query))).as(name + " " + type).isEqualTo(expected);
        assertThat(essence(secondary.dig.tcp(query)))
            .as(name + " " + type + " after IXFR")
            .isEqualTo(expected);
      }
    }
    assertThat(lines(secondary.dig.ask("nope.example.test", "A"), Section.AUTHORITY))
        .as("without DO")
        .hasSize(1);
  }

  private static void sign(TestServer primary, String options, String text) throws IOException {
    // Fixed times and enough other names keep the change small, so that it stays in the overlay.
    primary.write("unsigned", text + "$GENERATE 1-300 filler$ A 192.0.2.9\n");
    Tools.Result result =
        Tools.run(
            primary.folder,
            "dnssec-signzone",
            ("-q -S -z -P -s 20200101000000 -e 20600101000000 -O full -o example.test -f signed "
                    + options
                    + " unsigned")
                .split(" +", -1));
    assertThat(result.exitCode()).as(result.output()).isZero();
    primary.write("zone", Files.readString(primary.folder.resolve("signed")));
  }

  private static List<String> essence(Message reply) {
    // BIND adds the zone's NS records to positive answers.
    boolean answered = !reply.getSection(Section.ANSWER).isEmpty();
    Stream<String> records =
        Stream.of(Section.ANSWER, Section.AUTHORITY)
            .flatMap(section -> lines(reply, section).stream().sorted())
            .filter(line -> !(answered && line.matches("example\\.test\\. (RRSIG )?NS .*")));
    return Stream.concat(
            Stream.of(Rcode.string(reply.getRcode()) + " " + reply.getHeader().printFlags()),
            records)
        .toList();
  }
}
