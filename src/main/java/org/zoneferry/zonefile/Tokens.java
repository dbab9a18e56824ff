package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalInt;
import org.zoneferry.text.Characters;

/**
 * The words of one entry, with a cursor. They are stretches of the tokenizer's buffer, without
 * their quotes but with their escapes, and last until the next entry is read.
 */
final class Tokens {
  private static final int MAX_SHOWN = 80;

  private byte[] bytes = new byte[0];
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private boolean[] quoted = new boolean[16];
  private int count;
  private int current;
  private boolean indented;

  void clear(byte[] buffer, boolean startsWithBlank) {
    bytes = buffer;
    indented = startsWithBlank;
    count = 0;
    current = -1;
  }

  void add(int start, int end, boolean inQuotes) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, count * 2);
      ends = Arrays.copyOf(ends, count * 2);
      quoted = Arrays.copyOf(quoted, count * 2);
    }
    starts[count] = start;
    ends[count] = end;
    quoted[count++] = inQuotes;
  }

  /** Whether the entry leaves its first column empty. */
  boolean isIndented() {
    return indented;
  }

  boolean hasNext() {
    return current + 1 < count;
  }

  /** Moves to the next word; {@code expected} names it if it is missing. */
  Tokens next(String expected) {
    if (!hasNext()) {
      throw new SyntaxException("the line ends where " + expected + " should follow");
    }
    current++;
    return this;
  }

  /** Moves past the next word if it is this unquoted one, which is given in upper case. */
  boolean skip(String word) {
    if (hasNext() && matches(current + 1, word)) {
      current++;
      return true;
    }
    return false;
  }

  boolean nextStartsWith(char c) {
    return hasNext() && !quoted[current + 1] && bytes[starts[current + 1]] == c;
  }

  /** Whether a quoted word follows with no space between, as in {@code key="value"}. */
  boolean touchesQuote() {
    return hasNext() && quoted[current + 1] && starts[current + 1] == end() + 1;
  }

  void expectEnd() {
    if (hasNext()) {
      current++;
      throw new SyntaxException(
          "unexpected " + shown() + " at the end of the line" + foreignCharacter());
    }
  }

  byte[] bytes() {
    return bytes;
  }

  /** Where the current word lies in {@code buffer}; negative if there is none there. */
  int positionIn(byte[] buffer) {
    return buffer == bytes && current >= 0 ? start() : -1;
  }

  int start() {
    return starts[current];
  }

  int end() {
    return ends[current];
  }

  int length() {
    return end() - start();
  }

  boolean isQuoted() {
    return quoted[current];
  }

  boolean startsWithDigit() {
    return Numbers.isDigit(bytes[start()]);
  }

  /** Whether the current word is this unquoted one, which is given in upper case. */
  boolean is(String word) {
    return matches(current, word);
  }

  String text() {
    return new String(bytes, start(), length(), UTF_8);
  }

  String upperCaseText() {
    return text().toUpperCase(Locale.ROOT);
  }

  /** The current word, for a message. */
  String shown() {
    return '"' + Characters.shorten(text(), MAX_SHOWN) + '"';
  }

  SyntaxException isNot(String expected) {
    return new SyntaxException(shown() + " is not " + expected + foreignCharacter());
  }

  private String foreignCharacter() {
    OptionalInt foreign = Characters.firstForeign(text());
    return foreign.isEmpty() ? "" : ": it contains " + Characters.describe(foreign.getAsInt());
  }

  private boolean matches(int index, String word) {
    int start = starts[index];
    if (ends[index] - start != word.length() || quoted[index]) {
      return false;
    }
    for (int i = 0; i < word.length(); i++) {
      if (upperCase(bytes[start + i]) != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  static int upperCase(byte octet) {
    return octet >= 'a' && octet <= 'z' ? octet - ('a' - 'A') : octet & 0xff;
  }
}
