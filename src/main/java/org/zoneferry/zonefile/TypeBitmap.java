package org.zoneferry.zonefile;

import java.nio.ByteBuffer;
import java.util.BitSet;

/** The list of types in NSEC, NSEC3 and CSYNC records (RFC 4034 section 4.1.2). */
final class TypeBitmap {
  private static final int WINDOW_SIZE = 256;

  private final BitSet types = new BitSet();

  void parse(Tokens tokens, RdataWriter out) {
    types.clear();
    while (tokens.hasNext()) {
      types.set(Mnemonics.parseNextType(tokens));
    }
    int type = types.nextSetBit(0);
    while (type >= 0) {
      int window = type / WINDOW_SIZE;
      out.u8(window);
      int countAt = out.beginCounted();
      for (; type >= 0 && type / WINDOW_SIZE == window; type = types.nextSetBit(type + 1)) {
        int octet = countAt + 1 + type % WINDOW_SIZE / Byte.SIZE;
        while (out.length() <= octet) {
          out.u8(0);
        }
        out.bytes()[octet] |= (byte) (0x80 >> (type % Byte.SIZE));
      }
      out.endCounted(countAt);
    }
  }

  static void print(ByteBuffer in, StringBuilder out) {
    String separator = "";
    while (in.hasRemaining()) {
      int first = (in.get() & 0xff) * WINDOW_SIZE;
      for (int left = in.get() & 0xff; left > 0; left--, first += Byte.SIZE) {
        int octet = in.get();
        for (int bit = 0; bit < Byte.SIZE; bit++) {
          if ((octet & (0x80 >> bit)) != 0) {
            out.append(separator).append(TextFormat.portableName(first + bit));
            separator = " ";
          }
        }
      }
    }
  }
}
