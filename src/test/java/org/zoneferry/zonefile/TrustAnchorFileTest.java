package org.zoneferry.zonefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.zoneferry.zonefile.ZoneFolder.ORIGIN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.dns.ResourceRecord;

class TrustAnchorFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "; This is a key-signing key\nexample.com. IN DNSKEY 257 3 15 AQID //8=\n",
        "\uFEFFexample.com 3600 DNSKEY 257 3 15 AQID//8=\r\nexample.org. DNSKEY 257 3 15 AAAA\r\n",
        "# keys\ntrust-anchors {\n // one\n example.com. initial-key 257 3 15 \"AQID\n //8=\";\n /* two */ . static-key 257 3 8 \"AAAA\";\n};",
        "options { directory \"/tmp\"; };\nmanaged-keys{\"example.com\" initial-key 257 3 15 \"AQID//8=\";};",
        "trusted-keys { example.com. 257 3 15 \"AQID//8=\"; };"
      })
  void aKeyIsReadInEachForm(String text) throws IOException {
    assertThat(read(text)).extracting(RecordText::formatData).containsExactly("257 3 15 AQID//8=");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "example.com. IN DS 7 15 200 AB CD",
        "trust-anchors { example.com static-ds 7 15 200 \"AB CD\"; };"
      })
  void aDigestIsReadInEachForm(String text) throws IOException {
    assertThat(read(text))
        .containsExactlyElementsOf(RecordText.parse("@ DS 7 15 200 ABCD", ORIGIN));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      example.org. DS 7 15 200 AB | no DS or DNSKEY record for example.com.
      example.com. DS 7 15 2 AB | line 1: the digest has 1 octets
      trust-anchors { example.com static-key 257 "AQID"; }; | is not of the form
      trust-anchors { example.com static-key 257 3 15 "AQID"; | never closed
      Private-key-format: v1.3 | holds a private key
      """)
  void aFileWithoutAUsableAnchorIsRefused(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(cause)
        .hasMessageContaining("anchors.txt");
  }

  private List<ResourceRecord> read(String text) throws IOException {
    return TrustAnchorFile.read(Files.writeString(folder.resolve("anchors.txt"), text), ORIGIN);
  }
}
