package org.zoneferry.zonefile;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.zoneferry.text.Characters;

/** Character strings (RFC 1035 section 3.3), quoted or bare. */
final class CharacterStrings {
  private static final int MAX_LENGTH = 255;

  private CharacterStrings() {}

  /** Appends the current word with its length octet. */
  static void parse(Tokens word, RdataWriter out, Consumer<String> warnings) {
    int countAt = out.beginCounted();
    parseUncounted(word, word.start(), out, warnings);
    out.endCounted(countAt);
  }

  /** Appends the current word as one string, or as several if it is too long for one. */
  static void parseSplitting(Tokens word, RdataWriter out, Consumer<String> warnings) {
    int countAt = out.beginCounted();
    parseUncounted(word, word.start(), out, warnings);
    if (out.length() - countAt - 1 <= MAX_LENGTH) {
      out.endCounted(countAt);
      return;
    }
    byte[] whole = Arrays.copyOfRange(out.bytes(), countAt + 1, out.length());
    out.setLength(countAt);
    for (int at = 0; at < whole.length; at += MAX_LENGTH) {
      int length = Math.min(MAX_LENGTH, whole.length - at);
      out.u8(length);
      out.append(Arrays.copyOfRange(whole, at, at + length));
    }
    warnings.accept(
        "a string of "
            + whole.length
            + " octets was split into strings of at most 255, which DKIM and SPF readers join again");
  }

  /** Appends the octets of the current word from {@code start} on. */
  static void parseUncounted(Tokens word, int start, RdataWriter out, Consumer<String> warnings) {
    byte[] text = word.bytes();
    byte[] into = out.room(word.length());
    int length = out.length();
    boolean foreign = false;
    for (int at = start, end = word.end(); at < end; ) {
      byte octet = text[at];
      if (octet == '\\') {
        into[length++] = Escapes.octet(word, at);
        at += Escapes.length(text, at);
      } else {
        foreign |= octet <= 0;
        into[length++] = octet;
        at++;
      }
    }
    out.setLength(length);
    if (foreign) {
      checkForeignCharacters(word, warnings);
    }
  }

  /** Inside quotes a character can only be data. Outside, it may be meant as a quote or a space. */
  private static void checkForeignCharacters(Tokens word, Consumer<String> warnings) {
    OptionalInt suspect =
        word.text()
            .codePoints()
            .filter(c -> c == 0 || c == Characters.UNDECODABLE || Characters.isTypographic(c))
            .findFirst();
    if (suspect.isEmpty()) {
      return;
    }
    String finding = word.shown() + " contains " + Characters.describe(suspect.getAsInt());
    if (!word.isQuoted()) {
      throw new SyntaxException(
          finding + ": use plain quotes and spaces, or put it in plain quotes if it is data");
    }
    warnings.accept(finding + ", which is served as it stands");
  }

  static void print(ByteBuffer in, int length, StringBuilder out) {
    out.append('"');
    for (int i = 0; i < length; i++) {
      int octet = in.get() & 0xff;
      if (octet < ' ' || octet > '~') {
        Escapes.printDecimal(octet, out);
      } else {
        out.append(octet == '"' || octet == '\\' ? "\\" : "").append((char) octet);
      }
    }
    out.append('"');
  }
}
