package org.zoneferry.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SavedConfigFilesTest extends ConfigFixture {
  private static final String CLEAN =
      """
      # Zürich’s “zones”
      zones:
        - name: a.example
          file: "zürich #1.zone"
          guard:
            max-shrink: 30%
      """;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void encodingsAndLineEndsChangeNothing(String charset) throws Exception {
    String ascii = CLEAN.replace("zürich", "zurich");
    List<ZoneConfig> expected = read(ascii).zones();
    for (String text :
        List.of(ascii, "\ufeff" + ascii.replace("\n", "\r\n"), ascii.strip() + "\u001a")) {
      Path file =
          Files.write(folder.resolve("saved.yaml"), text.getBytes(Charset.forName(charset)));
      assertThat(ConfigReader.read(file).zones()).hasSize(1).isEqualTo(expected);
    }
  }

  @Test
  void aLegacyEncodingMattersOnlyOutsideComments() throws Exception {
    Path file =
        Files.write(folder.resolve("saved.yaml"), CLEAN.getBytes(Charset.forName("windows-1252")));

    assertThatThrownBy(() -> ConfigReader.read(file))
        .hasMessage(file + ":4: this line is not valid UTF-8; save the file as UTF-8");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "zones:\n\t- name: a\n\t\tfile:\tb\n", "zones:\n\t- name: a\n\t  file: b\t# c\n",
            "zones:\n-\tname: a\n\tfile: b\n",
        "{zones: [{name: a, file: b}]}", "// c\n{\"zones\": [{\"name\": \"a\", \"file\": \"b\"},]}",
            "---\nzones: {name: a, file: b}\n---\n"
      })
  void tabsAndOtherLayoutsLoad(String text) throws Exception {
    assertThat(read(text).zones()).hasSize(1).isEqualTo(read("zones: {name: a, file: b}").zones());
  }

  @Test
  void tabsWhoseWidthMattersAreRefused() {
    assertThat(problems("defaults:\n  guard:\n\tdnssec: true\n"))
        .singleElement()
        .asString()
        .contains(":3: the meaning depends on how wide a tab is");
  }

  @Test
  void pastedPunctuationIsNamed() {
    assertThat(problems("nsid: “a”\nworkers:\u00a01\n"))
        .satisfiesExactly(
            first -> assertThat(first).contains(":1: ", "U+201C LEFT DOUBLE QUOTATION MARK"),
            second -> assertThat(second).contains(":2: ", "U+00A0 NO-BREAK SPACE"));
  }

  @Test
  void anchorsAndMergeKeysWork() throws Exception {
    List<ZoneConfig> zones =
        read("""
        zones:
          - &first {name: a, primaries: &upstream [10.0.0.1], min-retry: 5}
          - {<<: *first, name: b, notify: *upstream}
        """)
            .zones();

    assertThat(zones.get(1).name()).hasToString("b.");
    assertThat(zones.get(1).settings().timers().minRetry()).hasSeconds(5);
    assertThat(zones.get(1).settings().secondaries()).hasSize(1).isEqualTo(primaries(zones.get(1)));
  }
}
