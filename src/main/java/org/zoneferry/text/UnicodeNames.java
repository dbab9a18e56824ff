package org.zoneferry.text;

import java.text.Normalizer;
import java.util.Locale;
import java.util.StringJoiner;

/** International domain names, in Unicode and in their {@code xn--} form (RFC 5890). */
public final class UnicodeNames {
  private static final String PREFIX = "xn--";
  private static final int MAX_LABEL_LENGTH = 63;
  private static final char IDEOGRAPHIC_DOT = 0x3002;
  private static final char UNDECODED = 0xfffd;

  /** The Catalan and the Japanese middle dot are part of words (RFC 5892 appendix A). */
  private static final String PUNCTUATION = "-_\u00b7\u30fb";

  private UnicodeNames() {}

  /**
   * The name as the DNS has it. An ASCII name stays as it is.
   *
   * @throws IllegalArgumentException with the cause, if a character has no place in a name
   */
  public static String toAscii(String name) {
    if (isAscii(name)) {
      return name;
    }
    for (int c : name.codePoints().toArray()) {
      if (c > '~' && !fold(Character.toString(c)).codePoints().allMatch(d -> d == '.' || fits(d))) {
        throw misfit(c);
      }
    }
    StringJoiner ascii = new StringJoiner(".");
    for (String label : fold(name).split("\\.", -1)) {
      ascii.add(isAscii(label) ? label : encode(label));
    }
    return ascii.toString();
  }

  /** The name as people read it. A label stays as it is unless it would convert back to itself. */
  public static String toUnicode(String name) {
    if (!name.contains("--")) {
      return name;
    }
    StringJoiner unicode = new StringJoiner(".");
    for (String label : name.split("\\.", -1)) {
      unicode.add(decode(label));
    }
    return unicode.toString();
  }

  /** Removes the differences that typing makes: case, width and the composition of accents. */
  public static String fold(String text) {
    // Java would lower a last sigma to its final form, which is a letter of its own in names.
    String lower =
        Normalizer.normalize(text, Normalizer.Form.NFKC).replace('Σ', 'σ').toLowerCase(Locale.ROOT);
    return Normalizer.normalize(lower, Normalizer.Form.NFC).replace(IDEOGRAPHIC_DOT, '.');
  }

  private static String encode(String label) {
    if (label.length() > MAX_LABEL_LENGTH) {
      throw new IllegalArgumentException("a label of the name is longer than 63 octets");
    }
    for (int c : label.codePoints().toArray()) {
      if (!fits(c)) {
        throw misfit(c);
      }
    }
    return PREFIX + Punycode.encode(label);
  }

  private static String decode(String label) {
    String lower = label.toLowerCase(Locale.ROOT);
    if (!lower.startsWith(PREFIX)) {
      return label;
    }
    try {
      String unicode = Punycode.decode(lower.substring(PREFIX.length()));
      return toAscii(unicode).equals(lower) ? unicode : label;
    } catch (IllegalArgumentException e) {
      return label;
    }
  }

  private static boolean fits(int c) {
    int kind = Character.getType(c);
    return Character.isLetterOrDigit(c)
        || kind == Character.NON_SPACING_MARK
        || kind == Character.COMBINING_SPACING_MARK
        || PUNCTUATION.indexOf(c) >= 0;
  }

  private static IllegalArgumentException misfit(int c) {
    return new IllegalArgumentException(
        c == UNDECODED
            ? "the name did not arrive as UTF-8: change the encoding, or write its xn-- form"
            : "a name cannot contain the character " + Characters.name(c));
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > Byte.MAX_VALUE) {
        return false;
      }
    }
    return true;
  }
}
