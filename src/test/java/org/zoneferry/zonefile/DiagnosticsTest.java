package org.zoneferry.zonefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.zonefile.ZoneFolder.HEAD;
import static org.zoneferry.zonefile.ZoneFolder.ORIGIN;
import static org.zoneferry.zonefile.ZoneFolder.assertOnly;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosticsTest {
  private ZoneFolder files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new ZoneFolder(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a A 192.0.2 | not an IPv4 address
      a A 192.0.2.256 | not an IPv4 address
      a A 192.0.2.01 | not an IPv4 address
      a AAAA 1::2::3 | not an IPv6 address
      a AAAA 1:2:3:4::5:6:7:8 | not an IPv6 address
      a AAAA 1::2: | not an IPv6 address
      a A 192.0.2.1 more | unexpected "more"
      a MX 10 | where a domain name should follow
      a MX 65536 b | from 0 to 65535
      a 1x A 192.0.2.1 | not a time
      a CH TXT x | only IN
      a AXFR x | that a zone can hold
      a AAA x | not a record type
      a..b A 192.0.2.1 | empty label
      a\\25 A 192.0.2.1 | three digits
      a TXT "open | not closed
      a TXT ( open | never closed
      a TXT x ) | no opening one
      a TXT x\\ | ends in a backslash
      a NULL 00 | generic form
      a A \\# 3 010203 | not A data
      a NS \\# 2 C00C | not NS data
      a TYPE999 \\# 2 01 | stated length
      a DS 1 8 2 ABCD | type 2 has 32
      a DNSKEY 256 3 8 AQI | cut short
      a HTTPS 1 . port=1 port=2 | twice
      a HTTPS 1 . mandatory=port | mandatory lists port
      a LOC 90 1 N 0 E 0 | more than 90
      a WKS nowhere tcp | not WKS data
      $TLL 5 | not one of $ORIGIN
      $GENERATE 1-9 a$ A 192.0.2.25$ | "192.0.2.256"
      $GENERATE 1-9 a${0,1,q} A 192.0.2.1 | ${offset,width,base}
      """)
  void aBadLineIsRefusedWithItsCause(String line, String cause) {
    List<Diagnostic> errors = files.errors(HEAD + line + "\n");
    assertOnly(errors, 4, cause);
    assertThat(errors.get(0).sourceLine()).isEqualTo(line);
  }

  @Test
  void namesMayReachTheirLimitsButNotPassThem() {
    String labels = ("a".repeat(63) + ".").repeat(3);
    assertThat(
            files.recordsOf(
                "a PTR " + labels + "b".repeat(61) + ".\nb PTR " + labels + "b".repeat(49)))
        .hasSize(2);
    assertOnly(files.errors(HEAD + "a PTR " + labels + "b".repeat(62) + "."), 4, "255 octets");
    assertOnly(files.errors(HEAD + labels + "b".repeat(50) + " PTR a"), 4, "255 octets");
    assertOnly(files.errors(HEAD + "b".repeat(64) + " PTR a"), 4, "63 octets");
  }

  @Test
  void errorsOfSyntaxAndOfTheZoneAreListedTogetherInOrder() {
    List<Diagnostic> errors =
        files.errors(
            HEAD
                + """
        a CNAME b
        a A 192.0.2.1
        b MX ( 10
           bad..name )
        c CNAME x
        c CNAME y
        d A no
        """);
    assertThat(errors).extracting(Diagnostic::line).containsExactly(4, 7, 9, 10);
    assertThat(errors)
        .extracting(Diagnostic::sourceLine)
        .containsExactly("a CNAME b", "   bad..name )", "c CNAME y", "d A no");
    assertThat(errors.get(3))
        .hasToString(files.folder().resolve("main.zone") + ":10: \"no\" is not an IPv4 address");
  }

  @Test
  void aSoaOnABadLineIsNotAlsoReportedMissing() {
    assertOnly(files.errors(HEAD.replace("3600", "soon")), 2, "\"soon\"");
  }

  @Test
  void anEmptyFileLacksItsSoa() {
    assertThat(files.errors("").get(0).toString()).contains("main.zone: ", "no SOA");
  }

  @Test
  void controlCharactersNeverReachTheTerminal() {
    Diagnostic error = files.errors(HEAD + "a A \033[2J").get(0);
    assertThat(error + error.sourceLine()).contains("<U+001B>").doesNotContain("\033");
  }

  @Test
  void aFileOfNonsenseIsGivenUpOn() {
    assertThat(files.errors("a b c\n".repeat(5000))).hasSize(1001);
    assertOnly(files.errors(HEAD + "a TXT (\n" + "word\n".repeat(300_000)), 4, "never closed");
    assertOnly(files.errors(HEAD + "a TXT " + "word ".repeat(20_000)), 4, "fits in no message");
  }

  @Test
  void whatTheBuilderMendsIsReportedAtItsLine() {
    assertOnly(
        files
            .load(HEAD + "a A 192.0.2.1\na A 192.0.2.2\na 5 A 192.0.2.3\na A 192.0.2.4")
            .warnings(),
        6,
        "TTLs");
    assertOnly(files.load(HEAD + "\nexample.org. A 192.0.2.1").warnings(), 5, "outside the zone");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      child NS ns.child | glue is missing
      @ MX 1 alias | is a CNAME
      child NS alias | is a CNAME
      @ MX 1 nowhere | no A or AAAA
      @ MX 1 192.0.2.1 | looks like an address
      www.sub TXT x | hidden by the delegation at sub.example.com.
      host DS 1 8 200 AB | belongs at a delegation
      """)
  void lintPointsAtTheRecord(String line, String cause) {
    Path file =
        files.write(
            "main.zone",
            HEAD
                + line
                + """

        host A 192.0.2.1
        alias CNAME host
        *.pool AAAA 2001:db8::1
        @ MX 2 host
        @ MX 3 any.pool
        sub NS ns.sub
        ns.sub A 192.0.2.2
        """);
    assertOnly(
        MasterFile.lint(file, ORIGIN, MasterFile.Options.DEFAULTS, files.load(file).zone()),
        4,
        cause);
  }
}
