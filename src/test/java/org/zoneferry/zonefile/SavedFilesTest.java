package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.zonefile.ZoneFolder.HEAD;
import static org.zoneferry.zonefile.ZoneFolder.assertOnly;
import static org.zoneferry.zonefile.ZoneFolder.dump;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as editors, shells and providers save them. */
class SavedFilesTest {
  private static final String CLEAN =
      HEAD + "www A 192.0.2.1 ; a comment\n  TXT ( \"café 🚢\"\n two )\n";

  private ZoneFolder files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new ZoneFolder(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void encodingsAndLineEndsMakeNoDifference(String encoding) {
    String expected = dump(files.load(CLEAN).zone());
    for (String mark : List.of("", "\uFEFF")) {
      for (String lineEnd : List.of("\n", "\r\n", "\r")) {
        for (String tail :
            List.of("", lineEnd, "\032", lineEnd + "\032", lineEnd + "\032" + lineEnd)) {
          String text = mark + CLEAN.strip().replace("\n", lineEnd) + tail;
          Reading.Loaded loaded =
              files.load(files.write("saved", text.getBytes(Charset.forName(encoding))));
          assertThat(dump(loaded.zone())).isEqualTo(expected);
          assertThat(loaded.warnings()).isEmpty();
        }
      }
    }
  }

  @Test
  void utf16CutInTheMiddleOfACharacterIsRefused() {
    byte[] whole = CLEAN.getBytes(StandardCharsets.UTF_16);
    Path file = files.write("cut", Arrays.copyOf(whole, whole.length - 1));
    assertOnly(files.errors(file, MasterFile.Options.DEFAULTS), 0, "UTF-16");
  }

  @Test
  void entriesAndLineNumbersSurviveEveryPositionOfTheBufferEdge() {
    String entries = "a TXT ( \"x\\\"y\" ; (\r\n z\\ z )\r\n\r\n A 192.0.2.1\r\n";
    List<String> expected = files.recordsOf(entries);
    for (int shift = 0; shift < entries.length() + 4; shift++) {
      String padding = ";" + "-".repeat(65_536 - HEAD.length() - 2 - shift) + "\n";
      assertThat(files.recordsOf(padding + entries)).isEqualTo(expected);
      assertOnly(files.errors(HEAD + padding + entries + "b A no"), 9, "IPv4");
    }
  }

  @Test
  void theFirstColumnIsAlwaysTheOwner() {
    assertThat(files.recordsOf("mx A 192.0.2.1\n1 PTR host.example.\nin in 1h a 192.0.2.2"))
        .containsExactly(
            "1.example.com. 300 IN PTR host.example.",
            "in.example.com. 3600 IN A 192.0.2.2",
            "mx.example.com. 300 IN A 192.0.2.1");
  }

  @Test
  void withoutADefaultTtlTheLastOneOrTheSoaMinimumServes() {
    assertThat(dump(files.load("@ 7 SOA a b 1 1 1 1 60\n NS a\n").zone())).contains(" 7 IN NS");
    Reading.Loaded loaded = files.load("@ SOA a b 1 1 1 1 60\n NS a\n");
    assertThat(dump(loaded.zone())).contains(" 60 IN NS");
    assertOnly(loaded.warnings(), 1, "no $TTL");
    assertOnly(files.errors("@ NS a\n@ 7 SOA a b 1 1 1 1 60\n"), 1, "no TTL");
  }

  @Test
  void windowsAgesAreIgnoredAndWinsIsSkipped() {
    String lines = "pc1 [AGE:3600000] 1200 A 192.0.2.1\n@ 0 WINS L2 C900 (\n 192.0.2.9 )\n";
    assertThat(files.recordsOf(lines)).containsExactly("pc1.example.com. 1200 IN A 192.0.2.1");
    assertOnly(files.load(HEAD + lines).warnings(), 5, "WINS");
  }

  @Test
  void aCloudflareExportLoadsWithAWarningForEachOddity() {
    Reading.Loaded loaded =
        files.load(
            """
        example.com 3600 IN SOA a.example.net. b.example.net. 1 1 1 1 1
        example.com. 86400 IN NS a.example.net.
        www.example.com. 1 IN A 192.0.2.1 ; cf_tags=cf-proxied:true
        ftp.example.com. 1 IN A 192.0.2.1
        """);
    assertThat(loaded.zone().recordCount()).isEqualTo(4);
    assertOnly(loaded.warnings().subList(0, 1), 1, "lacks its final dot");
    assertOnly(loaded.warnings().subList(1, loaded.warnings().size()), 3, "automatic");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@ CNAME cdn.example.net.",
        "@ 60 AWS ALIAS A lb.example.net. Z1 false",
        "@ IN ALIAS lb.example.net.",
        "@ 600 IN A Parked"
      })
  void aProvidersFeatureIsExplained(String line) {
    assertOnly(files.errors(HEAD + line), 4, "no DNS equivalent");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      \\052.example.com. A 192.0.2.1 | 4.example.com. 300 IN A 192.0.2.1 | write *
      a CNAME b.example.com | a.example.com. 300 IN CNAME b.example.com.example.com. | final dot
      a.example.com A 192.0.2.1 | a.example.com.example.com. 300 IN A 192.0.2.1 | final dot
      a 2147483648 A 192.0.2.1 | a.example.com. 0 IN A 192.0.2.1 | counts as 0
      a TXT "“x" | a.example.com. 300 IN TXT "\\226\\128\\156x" | U+201C
      a TXT \\# 1 05 | a.example.com. 300 IN TXT \\# 1 05 | not well-formed
      """)
  void aLikelyMistakeIsReadByTheStandardWithAWarning(String line, String record, String warning) {
    assertThat(files.recordsOf(line)).containsExactly(record);
    assertOnly(files.load(HEAD + line).warnings(), 4, warning);
  }

  @Test
  void aLongDkimStringIsSplit() {
    String line = "k TXT \"v=DKIM1; " + "p".repeat(300) + "\"";
    assertThat(files.recordsOf(line))
        .containsExactly(
            "k.example.com. 300 IN TXT \"v=DKIM1; "
                + "p".repeat(246)
                + "\" \""
                + "p".repeat(54)
                + "\"");
    assertOnly(files.load(HEAD + line).warnings(), 4, "split");
  }

  @Test
  void textKeepsItsOctetsWhateverTheirEncoding() {
    assertThat(files.recordsOf("a TXT \"é;\""))
        .containsExactly("a.example.com. 300 IN TXT \"\\195\\169;\"");
    Reading.Loaded latin1 =
        files.load(files.write("old", (HEAD + "a TXT \"é\"").getBytes(ISO_8859_1)));
    assertThat(dump(latin1.zone())).contains("\"\\233\"");
    assertOnly(latin1.warnings(), 4, "neither ASCII nor UTF-8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      bücher A 192.0.2.1 | U+00FC LATIN SMALL LETTER U WITH DIAERESIS; write xn--bcher-kva
      a TXT “v=spf1 -all” | U+201C LEFT DOUBLE QUOTATION MARK
      a\u00a0A 192.0.2.1 | U+00A0 NO-BREAK SPACE
      a A\u00a0192.0.2.1 | U+00A0
      a A 192.0.2.1\u00a0 | U+00A0
      a CNAME b\u200b | U+200B
      """)
  void aPastedCharacterIsNamed(String line, String cause) {
    assertOnly(files.errors(HEAD + line), 4, cause);
  }
}
