package org.zoneferry.dns;

import java.util.Arrays;

/** Names in presentation format (RFC 1035 section 5.1). */
final class NameText {
  private static final String SPECIAL = ".\\\"();@$";

  private NameText() {}

  static byte[] parse(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("a name cannot be empty; the root is \".\"");
    }
    byte[] wire = new byte[text.length() + 2];
    int label = 0;
    int end = 1;
    int i = 0;
    while (i < text.length()) {
      char c = text.charAt(i++);
      if (c == '.') {
        closeLabel(wire, label, end, text);
        label = end++;
      } else if (c != '\\') {
        wire[end++] = printable(c, '!', text);
      } else if (i == text.length()) {
        throw invalid(text, "it ends in a backslash");
      } else if (Character.isDigit(text.charAt(i))) {
        wire[end++] = decimalEscape(text, i);
        i += 3;
      } else {
        wire[end++] = printable(text.charAt(i++), ' ', text);
      }
    }
    if (end > label + 1) {
      closeLabel(wire, label, end++, text);
    }
    if (end > Name.MAX_LENGTH) {
      throw invalid(text, "it is longer than 255 octets");
    }
    return end == wire.length ? wire : Arrays.copyOf(wire, end);
  }

  static String format(byte[] wire) {
    StringBuilder text = new StringBuilder(wire.length);
    for (int label = 0; wire[label] != 0; label += wire[label] + 1) {
      for (int i = 1; i <= wire[label]; i++) {
        int octet = Octets.u8(wire, label + i);
        if (octet <= ' ' || octet > '~') {
          text.append('\\').append(octet / 100).append(octet / 10 % 10).append(octet % 10);
        } else if (SPECIAL.indexOf(octet) >= 0) {
          text.append('\\').append((char) octet);
        } else {
          text.append((char) octet);
        }
      }
      text.append('.');
    }
    return text.isEmpty() ? "." : text.toString();
  }

  private static void closeLabel(byte[] wire, int label, int end, String text) {
    int length = end - label - 1;
    if (length == 0) {
      throw invalid(text, "it has an empty label");
    }
    if (length > Name.MAX_LABEL_LENGTH) {
      throw invalid(text, "a label is longer than 63 octets");
    }
    wire[label] = (byte) length;
  }

  private static byte printable(char c, char lowest, String text) {
    if (c < lowest || c > '~') {
      String advice = c > '~' ? "; write international names in their xn-- form" : "";
      throw invalid(text, "it contains the character U+%04X%s".formatted((int) c, advice));
    }
    return (byte) c;
  }

  private static byte decimalEscape(String text, int at) {
    String digits = text.substring(at, Math.min(at + 3, text.length()));
    if (!digits.matches("[0-9]{3}") || Integer.parseInt(digits) > 255) {
      throw invalid(text, "an escape needs three digits, from \\000 to \\255");
    }
    return (byte) Integer.parseInt(digits);
  }

  private static IllegalArgumentException invalid(String text, String why) {
    return new IllegalArgumentException("\"" + text + "\" is not a domain name: " + why);
  }
}
