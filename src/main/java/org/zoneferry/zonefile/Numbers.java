package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Reads the current word as a number, a period or a time. Values of 32 bits are unsigned. */
final class Numbers {
  static final long MAX_U32 = 0xffff_ffffL;

  private static final int TIME_LENGTH = "YYYYMMDDHHmmSS".length();
  private static final int MAX_DIGITS = 18;

  private Numbers() {}

  static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  static int unsigned(Tokens word, long max) {
    long value = decimal(word.bytes(), word.start(), word.end());
    if (value < 0 || value > max) {
      throw word.isNot("a number from 0 to " + max);
    }
    return (int) value;
  }

  /** A number from a part of a word. */
  static int unsigned(String text, int max) {
    long value = decimal(text.getBytes(US_ASCII), 0, text.length());
    if (value < 0 || value > max) {
      throw new SyntaxException('"' + text + "\" is not a number from 0 to " + max);
    }
    return (int) value;
  }

  /** Negative unless the stretch is a decimal number. */
  static long decimal(byte[] bytes, int start, int end) {
    if (start == end || end - start > MAX_DIGITS) {
      return -1;
    }
    long value = 0;
    for (int at = start; at < end; at++) {
      if (!isDigit(bytes[at])) {
        return -1;
      }
      value = value * 10 + (bytes[at] - '0');
    }
    return value;
  }

  /** Seconds, or BIND's form with units, such as {@code 1h30m}. */
  static int period(Tokens word) {
    long seconds = decimal(word.bytes(), word.start(), word.end());
    if (seconds < 0) {
      seconds = withUnits(word.bytes(), word.start(), word.end());
    }
    if (seconds < 0 || seconds > MAX_U32) {
      throw word.isNot("a time such as 3600 or 1h30m, of at most " + MAX_U32 + " seconds");
    }
    return (int) seconds;
  }

  private static long withUnits(byte[] bytes, int start, int end) {
    long total = 0;
    int number = start;
    for (int at = start; at < end; at++) {
      if (!isDigit(bytes[at])) {
        long count = decimal(bytes, number, at);
        int unit = secondsIn(bytes[at]);
        if (count < 0 || count > MAX_U32 || unit == 0 || total > MAX_U32) {
          return -1;
        }
        total += count * unit;
        number = at + 1;
      }
    }
    return number == end && end > start ? total : -1;
  }

  private static int secondsIn(byte unit) {
    return switch (Tokens.upperCase(unit)) {
      case 'S' -> 1;
      case 'M' -> 60;
      case 'H' -> 3600;
      case 'D' -> 86_400;
      case 'W' -> 604_800;
      default -> 0;
    };
  }

  /** A signature's time, in either form of RFC 4034 section 3.2. */
  static int time(Tokens word) {
    long digits = decimal(word.bytes(), word.start(), word.end());
    if (word.length() != TIME_LENGTH || digits < 0) {
      return unsigned(word, MAX_U32);
    }
    int date = (int) (digits / 1_000_000);
    int time = (int) (digits % 1_000_000);
    try {
      return (int)
          LocalDateTime.of(
                  date / 10_000,
                  date / 100 % 100,
                  date % 100,
                  time / 10_000,
                  time / 100 % 100,
                  time % 100)
              .toEpochSecond(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      throw word.isNot("a time in the form YYYYMMDDHHmmSS");
    }
  }
}
