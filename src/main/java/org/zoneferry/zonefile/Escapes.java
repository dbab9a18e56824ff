package org.zoneferry.zonefile;

/** The escapes of RFC 1035 section 5.1: {@code \X} and {@code \DDD}. */
final class Escapes {
  private Escapes() {}

  /** The octet that the escape at {@code at} in the current word stands for. */
  static byte octet(Tokens word, int at) {
    byte[] text = word.bytes();
    if (at + 1 == word.end()) {
      throw new SyntaxException(
          word.shown() + " ends in a backslash; parentheses continue a record on the next line");
    }
    if (!Numbers.isDigit(text[at + 1])) {
      return text[at + 1];
    }
    long value = at + 4 <= word.end() ? Numbers.decimal(text, at + 1, at + 4) : -1;
    if (value < 0 || value > 0xff) {
      throw new SyntaxException(
          word.shown() + " has a bad escape: it needs three digits, from \\000 to \\255");
    }
    return (byte) value;
  }

  static int length(byte[] text, int at) {
    return Numbers.isDigit(text[at + 1]) ? 4 : 2;
  }

  static void printDecimal(int octet, StringBuilder out) {
    out.append('\\').append(octet / 100).append(octet / 10 % 10).append(octet % 10);
  }
}
