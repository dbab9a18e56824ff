package org.zoneferry.zonefile;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The encodings of RFC 4648. Unlike the JDK's, they decode in place and across words. */
final class BinaryText {
  static final BinaryText HEX = new BinaryText("hexadecimal data", "0123456789ABCDEF", false);
  static final BinaryText BASE32 =
      new BinaryText("base32hex data", "0123456789ABCDEFGHIJKLMNOPQRSTUV", false);
  static final BinaryText BASE64 =
      new BinaryText(
          "base64 data", "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", true);

  private final String description;
  private final String alphabet;
  private final boolean padded;
  private final int bitsPerDigit;
  private final byte[] digits = new byte[256];

  private BinaryText(String description, String alphabet, boolean padded) {
    this.description = description;
    this.alphabet = alphabet;
    this.padded = padded;
    bitsPerDigit = Integer.numberOfTrailingZeros(alphabet.length());
    Arrays.fill(digits, (byte) -1);
    // Lower case reads as upper case, unless the alphabet goes on to give it values of its own.
    for (int i = 0; i < alphabet.length(); i++) {
      digits[Character.toLowerCase(alphabet.charAt(i))] = (byte) i;
      digits[alphabet.charAt(i)] = (byte) i;
    }
  }

  /** Negative if the character is no digit. */
  int digit(byte character) {
    return digits[character & 0xff];
  }

  void parseWord(Tokens tokens, RdataWriter out) {
    parse(tokens, false, out);
  }

  /** Decodes all the words that are left; there must be one. */
  void parseRest(Tokens tokens, RdataWriter out) {
    parse(tokens, true, out);
  }

  private void parse(Tokens tokens, boolean toEnd, RdataWriter out) {
    int pending = 0;
    int bits = 0;
    int padding = 0;
    do {
      byte[] text = tokens.next(description).bytes();
      byte[] into = out.room(tokens.length());
      int length = out.length();
      for (int at = tokens.start(), end = tokens.end(); at < end; at++) {
        int digit = digit(text[at]);
        if (digit >= 0 && padding == 0) {
          pending = pending << bitsPerDigit | digit;
          bits += bitsPerDigit;
          if (bits >= Byte.SIZE) {
            bits -= Byte.SIZE;
            into[length++] = (byte) (pending >> bits);
          }
        } else if (padded && text[at] == '=') {
          padding++;
        } else {
          throw tokens.isNot(description);
        }
      }
      out.setLength(length);
    } while (toEnd && tokens.hasNext());
    if (bits >= bitsPerDigit
        || (pending & ((1 << bits) - 1)) != 0
        || (padded && padding != bits / 2)) {
      throw new SyntaxException(
          "the " + description + " ends in the middle of an octet: is it cut short?");
    }
  }

  void print(ByteBuffer in, int length, StringBuilder out) {
    int pending = 0;
    int bits = 0;
    int mask = alphabet.length() - 1;
    for (int i = 0; i < length; i++) {
      pending = pending << Byte.SIZE | (in.get() & 0xff);
      for (bits += Byte.SIZE; bits >= bitsPerDigit; bits -= bitsPerDigit) {
        out.append(alphabet.charAt(pending >> (bits - bitsPerDigit) & mask));
      }
    }
    if (bits > 0) {
      out.append(alphabet.charAt(pending << (bitsPerDigit - bits) & mask));
      out.append(padded ? "=".repeat((bitsPerDigit - bits) / 2) : "");
    }
  }
}
