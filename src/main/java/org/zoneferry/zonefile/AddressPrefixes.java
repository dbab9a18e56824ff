package org.zoneferry.zonefile;

import java.nio.ByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The data of an APL record (RFC 3123). */
final class AddressPrefixes {
  private static final int NEGATED = 0x80;
  private static final int IPV4_FAMILY = 1;
  private static final Pattern ITEM = Pattern.compile("(!?)([12]):([^/]+)/([0-9]+)");

  private AddressPrefixes() {}

  static void parse(Tokens tokens, RdataWriter out) {
    while (tokens.hasNext()) {
      Matcher item = ITEM.matcher(tokens.next("a prefix").text());
      if (!item.matches()) {
        throw tokens.isNot("an address prefix such as 1:192.0.2.0/24");
      }
      int family = Integer.parseInt(item.group(2));
      out.u16(family);
      out.u8(Numbers.unsigned(item.group(4), addressLength(family) * Byte.SIZE));
      int countAt = out.beginCounted();
      AddressParser.parse(item.group(3), addressLength(family), out);
      while (out.length() > countAt + 1 && out.bytes()[out.length() - 1] == 0) {
        out.setLength(out.length() - 1);
      }
      out.endCounted(countAt);
      out.bytes()[countAt] |= (byte) (item.group(1).isEmpty() ? 0 : NEGATED);
    }
  }

  static void print(ByteBuffer in, StringBuilder out) {
    for (String separator = ""; in.hasRemaining(); separator = " ") {
      int family = in.getChar();
      int prefixLength = in.get() & 0xff;
      int count = in.get() & 0xff;
      byte[] address = new byte[NEGATED];
      in.get(address, 0, count & ~NEGATED);
      out.append(separator).append(count >= NEGATED ? "!" : "").append(family).append(':');
      AddressParser.print(ByteBuffer.wrap(address), addressLength(family), out);
      out.append('/').append(prefixLength);
    }
  }

  private static int addressLength(int family) {
    return family == IPV4_FAMILY ? AddressParser.IPV4_LENGTH : AddressParser.IPV6_LENGTH;
  }
}
