package org.zoneferry.zonefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.zonefile.ZoneFolder.HEAD;
import static org.zoneferry.zonefile.ZoneFolder.assertOnly;
import static org.zoneferry.zonefile.ZoneFolder.dump;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Type;

/** What providers and tools write loads as it was meant, or with a warning. */
class ExportedFilesTest {
  private static final String SOA = "SOA ns.example.net. admin.example.com. 1 3600 600 86400 60\n";

  private ZoneFolder files;

  @BeforeEach
  void makeFolder(@TempDir Path folder) {
    files = new ZoneFolder(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "a CNAME, k1.dkim.example.net",
    "a CNAME, shop.xn--p1ai",
    "@ MX 10, ASPMX.L.EXAMPLE.ORG",
    "a NS, ns.example.net",
    "1 PTR, host.example.net",
    "a SRV 0 0 1, sip.example.net",
    "a DNAME, example.net",
    "a HTTPS 0, cdn.example.net"
  })
  void aTargetThatLacksItsFinalDotGetsAWarning(String start, String target) {
    Reading.Loaded loaded = files.load(HEAD + start + " " + target + "\n* A 192.0.2.1\n");

    assertOnly(loaded.warnings(), 4, "is read as " + target + ".example.com.");
  }

  @Test
  void aRelativeTargetThatTheZoneHasOrDelegatesGetsNone() {
    String lines = "a CNAME www.eu\nwww.eu A 192.0.2.1\nb CNAME x.sub\nsub NS ns.example.net.\n";

    assertThat(files.load(HEAD + lines).warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "_sip._tls.@ SRV 0 0 1 ., _sip._tls SRV 0 0 1 .",
    "a CNAME www.@, a CNAME www",
    "a RP me@example.net. ., a RP me\\@example.net. .",
    "@.example.com. TXT x, \\@ TXT x"
  })
  void anAtSignInANameGetsAWarning(String written, String meant) {
    assertReadAs(HEAD + written, HEAD + meant, 4, "@");
  }

  @ParameterizedTest
  @CsvSource({
    "';\n;  Database file example.com.dns for Default zone scope in zone example.com.\n', '', 60",
    "'', [AGE:3600000], 60",
    "'', '', 1200"
  })
  void aRecordWithoutATtlHasTheMinimumInAWindowsExport(String header, String age, int ttl) {
    Reading.Loaded loaded =
        files.load(
            header
                + ("@ 900 " + SOA + "@ 900 NS ns.example.net.\n")
                + ("pc " + age + " 1200 A 192.0.2.1\nwww A 192.0.2.2\n"));

    assertThat(loaded.zone().records(Name.parse("www.example.com"), Type.A).get(0).ttl())
        .isEqualTo(ttl);
    assertOnly(loaded.warnings(), 4 + (int) header.lines().count(), " " + ttl);
  }

  @Test
  void anOriginThatLacksItsFinalDotIsTheZone() {
    assertReadAs("$ORIGIN Example.com\n" + HEAD, "$ORIGIN Example.com.\n" + HEAD, 1, "final dot");
    assertThat(
            dump(
                files
                    .load("$ORIGIN example.com\n" + HEAD + "$ORIGIN a.example.com\nb TXT x")
                    .zone()))
        .contains("\nb.a.example.com.")
        .doesNotContain("com.example");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.b CNAME www", "a.b.example.com CNAME www.example.com"})
  void theRootAsOriginOfTheSoaIsTheZone(String line) {
    String head = "$TTL 300\n@ " + SOA + "@ NS ns.example.net";

    assertReadAs("$ORIGIN .\n" + head + "\n" + line, head + ".\na.b CNAME www", 3, "the root");
  }

  @Test
  void theSignaturesInSavedDigOutputAreSkipped() {
    String tsig = "xfr.\t0\tANY\tTSIG\thmac-sha256. 1700000000 300 4 AAAAAA== 4711 NOERROR 0 \n";

    assertReadAs(HEAD + tsig + "a TXT x\n" + tsig, HEAD + "a TXT x", 4, "TSIG");
  }

  @Test
  void anIncludeMayStartAtAFolderAboveTheZones() {
    files.write("zones/shared/mail.inc", "@ MX 0 .\n");
    Path zone = files.write("zones/db.example", HEAD + "$INCLUDE zones/shared/mail.inc\n");

    Reading.Loaded loaded = files.load(zone);

    assertThat(loaded.zone().apex().has(Type.MX)).isTrue();
    assertOnly(loaded.warnings(), 4, "zones/shared/mail.inc is read");
  }

  @Test
  void anRrsetTooLargeForAnyAnswerGetsAWarning() {
    // The header and the question take 33 octets, and each record 28.
    String addresses = HEAD + "$GENERATE 1-%d big AAAA ::${0,4,x}\n";
    int most = (65535 - 33) / 28;

    assertThat(files.load(addresses.formatted(most)).warnings()).isEmpty();
    assertOnly(files.load(addresses.formatted(most + 1)).warnings(), 4, "too large for any answer");
  }

  private void assertReadAs(String written, String meant, int line, String warning) {
    Reading.Loaded loaded = files.load(written);

    assertThat(dump(loaded.zone())).isEqualTo(dump(files.load(meant).zone()));
    assertOnly(loaded.warnings(), line, warning);
  }
}
