package org.zoneferry.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.IDN;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnicodeNamesTest {
  @ParameterizedTest
  @CsvSource({
    "BÜCHER.example., xn--bcher-kva.example., bücher.example.",
    "bu\u0308cher.example, xn--bcher-kva.example, bücher.example",
    "faß.example, xn--fa-hia.example, faß.example",
    "βόλος.example, xn--nxasmm1c.example, βόλος.example",
    "例え。テスト, xn--r8jz45g.xn--zckzah, 例え.テスト"
  })
  void aNameConvertsBothWays(String typed, String ascii, String shown) {
    assertThat(UnicodeNames.toAscii(typed)).isEqualTo(ascii);
    assertThat(UnicodeNames.toUnicode(ascii)).isEqualTo(shown);
  }

  @Test
  void theJdkAgreesWhereItsOlderRulesDo() {
    Random random = new Random(1);
    String letters = "abz09éüñжяλ中文한あ";
    for (int i = 0; i < 2000; i++) {
      StringBuilder label = new StringBuilder();
      random.ints(1 + i % 12, 0, letters.length()).forEach(at -> label.append(letters.charAt(at)));
      String ascii = IDN.toASCII(label.toString());

      assertThat(UnicodeNames.toAscii(label.toString())).isEqualTo(ascii);
      assertThat(UnicodeNames.toUnicode(ascii)).isEqualTo(label.toString());
    }
  }

  /** The last two hide a character that turns the text around, and a control character. */
  @ParameterizedTest
  @ValueSource(strings = {"xn--", "xn--abc-", "xn--99999999999999a", "xn--ab-g4t", "xn--a"})
  void aLabelThatIsNoProperNameIsShownAsItIs(String label) {
    assertThat(UnicodeNames.toUnicode(label + ".example")).isEqualTo(label + ".example");
  }
}
