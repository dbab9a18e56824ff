package org.zoneferry.zonefile;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Identifiers that are written as groups of hexadecimal digits (RFC 6742, RFC 7043). */
record HexGroups(int groups, int octetsPerGroup, String separator) {
  static final HexGroups EUI48 = new HexGroups(6, 1, "-");
  static final HexGroups EUI64 = new HexGroups(8, 1, "-");
  static final HexGroups LOCATOR = new HexGroups(4, 2, ":");

  void parse(Tokens tokens, RdataWriter out) {
    String expected = groups + " groups of hexadecimal digits joined by " + separator;
    String[] parts = tokens.next(expected).text().split(separator, -1);
    for (String part : parts) {
      int missing = octetsPerGroup * 2 - part.length();
      if (parts.length != groups
          || part.isEmpty()
          || missing < 0
          || !part.chars().allMatch(HexFormat::isHexDigit)) {
        throw tokens.isNot(expected);
      }
      out.append(HexFormat.of().parseHex("0".repeat(missing) + part));
    }
  }

  void print(ByteBuffer in, StringBuilder out) {
    for (int i = 0; i < groups; i++) {
      BinaryText.HEX.print(in, octetsPerGroup, out.append(i == 0 ? "" : separator));
    }
  }
}
