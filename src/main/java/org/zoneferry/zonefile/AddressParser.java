package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.zoneferry.dns.Octets;
import org.zoneferry.text.Ipv6Text;

/** IPv4 and IPv6 addresses as text. */
final class AddressParser {
  static final int IPV4_LENGTH = 4;
  static final int IPV6_LENGTH = 16;

  private AddressParser() {}

  /** Appends the address of {@code length} octets that is the current word. */
  static void parse(Tokens word, int length, RdataWriter out) {
    if (!parse(word.bytes(), word.start(), word.end(), length, out)) {
      throw word.isNot(kind(length));
    }
  }

  static void parse(String text, int length, RdataWriter out) {
    if (!parse(text.getBytes(US_ASCII), 0, text.length(), length, out)) {
      throw new SyntaxException('"' + text + "\" is not " + kind(length));
    }
  }

  private static String kind(int length) {
    return length == IPV4_LENGTH ? "an IPv4 address" : "an IPv6 address";
  }

  private static boolean parse(byte[] text, int start, int end, int length, RdataWriter out) {
    int at = out.length();
    byte[] into = out.room(length);
    out.setLength(at + length);
    return length == IPV4_LENGTH
        ? ipv4(text, start, end, into, at)
        : ipv6(text, start, end, into, at);
  }

  /** Leading zeros are refused, because some programs read them as octal. */
  private static boolean ipv4(byte[] text, int start, int end, byte[] into, int to) {
    int part = 0;
    int value = -1;
    for (int at = start; at < end; at++) {
      int c = text[at];
      if (c == '.' && value >= 0 && part < IPV4_LENGTH - 1) {
        into[to + part++] = (byte) value;
        value = -1;
      } else if (Numbers.isDigit(c) && value != 0 && value <= 0xff) {
        value = Math.max(value, 0) * 10 + (c - '0');
      } else {
        return false;
      }
      if (value > 0xff) {
        return false;
      }
    }
    into[to + part] = (byte) value;
    return part == IPV4_LENGTH - 1 && value >= 0;
  }

  /** RFC 4291 section 2.2. */
  private static boolean ipv6(byte[] text, int start, int end, byte[] into, int to) {
    int filled = 0;
    int gap = -1;
    int at = start;
    if (end - start >= 2 && text[at] == ':' && text[at + 1] == ':') {
      gap = 0;
      at += 2;
    }
    while (at < end) {
      int group = at;
      int value = 0;
      for (int digit; at < end && (digit = BinaryText.HEX.digit(text[at])) >= 0; at++) {
        value = value << 4 | digit;
      }
      if (at < end && text[at] == '.') {
        return filled + IPV4_LENGTH <= IPV6_LENGTH
            && ipv4(text, group, end, into, to + filled)
            && widenGap(into, to, filled + IPV4_LENGTH, gap);
      }
      if (at == group || at - group > 4 || filled == IPV6_LENGTH) {
        return false;
      }
      Octets.put16(into, to + filled, value);
      filled += 2;
      if (at < end && (text[at++] != ':' || at == end)) {
        return false;
      }
      if (at < end && text[at] == ':' && gap < 0) {
        gap = filled;
        at++;
      }
    }
    return widenGap(into, to, filled, gap);
  }

  private static boolean widenGap(byte[] address, int at, int filled, int gap) {
    int zeros = IPV6_LENGTH - filled;
    if (gap < 0) {
      return zeros == 0;
    }
    System.arraycopy(address, at + gap, address, at + gap + zeros, filled - gap);
    Arrays.fill(address, at + gap, at + gap + zeros, (byte) 0);
    return zeros > 0;
  }

  static void print(ByteBuffer in, int length, StringBuilder out) {
    if (length == IPV6_LENGTH) {
      Ipv6Text.print(in, out);
      return;
    }
    for (int i = 0; i < IPV4_LENGTH; i++) {
      out.append(i == 0 ? "" : ".").append(in.get() & 0xff);
    }
  }
}
