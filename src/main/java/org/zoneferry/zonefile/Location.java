package org.zoneferry.zonefile;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;

/** The data of a LOC record (RFC 1876). It counts in integers, so that no digit is lost. */
final class Location {
  /** Angles are thousandths of a second of arc, offset by this. */
  private static final long EQUATOR = 1L << 31;

  private static final long SECOND = 1000;
  private static final long MINUTE = 60 * SECOND;
  private static final long DEGREE = 60 * MINUTE;

  /** Lengths are centimetres; the altitude is offset by this. */
  private static final long SEA_LEVEL = 10_000_000;

  private static final long MAX_EXTENT = 9_000_000_000L;

  /** The size, and the horizontal and vertical precision. */
  private static final long[] DEFAULT_EXTENTS = {100, 1_000_000, 1000};

  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?([0-9]{1,9}(\\.[0-9]{0,3})?|\\.[0-9]{1,3})");

  private Location() {}

  static void parse(Tokens tokens, RdataWriter out) {
    long latitude = angle(tokens, 90, "N", "S");
    long longitude = angle(tokens, 180, "E", "W");
    long altitude = centimetres(tokens, -SEA_LEVEL, Numbers.MAX_U32 - SEA_LEVEL);
    out.u8(0); // the version
    for (long defaultExtent : DEFAULT_EXTENTS) {
      long mantissa = tokens.hasNext() ? centimetres(tokens, 0, MAX_EXTENT) : defaultExtent;
      int exponent = 0;
      for (; mantissa > 9; mantissa /= 10) {
        exponent++;
      }
      out.u8((int) mantissa << 4 | exponent);
    }
    out.u32((int) (EQUATOR + latitude));
    out.u32((int) (EQUATOR + longitude));
    out.u32((int) (SEA_LEVEL + altitude));
  }

  private static long angle(Tokens tokens, int maxDegrees, String positive, String negative) {
    String side = positive + " or " + negative;
    long angle = Numbers.unsigned(tokens.next("degrees"), maxDegrees) * DEGREE;
    if (tokens.next(side).startsWithDigit()) {
      angle += Numbers.unsigned(tokens, 59) * MINUTE;
      if (tokens.next(side).startsWithDigit()) {
        angle += fixedPoint(tokens, tokens.text(), 3, 0, MINUTE - 1);
        tokens.next(side);
      }
    }
    if (!tokens.is(positive) && !tokens.is(negative)) {
      throw tokens.isNot(side);
    }
    if (angle > maxDegrees * DEGREE) {
      throw new SyntaxException("the angle is more than " + maxDegrees + " degrees");
    }
    return tokens.is(positive) ? angle : -angle;
  }

  private static long centimetres(Tokens tokens, long min, long max) {
    String metres = tokens.next("a length in metres").upperCaseText();
    return fixedPoint(
        tokens,
        metres.endsWith("M") ? metres.substring(0, metres.length() - 1) : metres,
        2,
        min,
        max);
  }

  private static long fixedPoint(Tokens word, String text, int decimals, long min, long max) {
    if (DECIMAL.matcher(text).matches()) {
      BigDecimal number = new BigDecimal(text);
      long value = number.movePointRight(decimals).longValue();
      if (number.scale() <= decimals && value >= min && value <= max) {
        return value;
      }
    }
    throw word.isNot(
        "a number from "
            + BigDecimal.valueOf(min, decimals)
            + " to "
            + BigDecimal.valueOf(max, decimals));
  }

  static void print(ByteBuffer in, StringBuilder out) {
    in.get(); // the version
    byte[] extents = new byte[DEFAULT_EXTENTS.length];
    in.get(extents);
    printAngle(in.getInt(), 'N', 'S', out);
    printAngle(in.getInt(), 'E', 'W', out);
    out.append(BigDecimal.valueOf(Integer.toUnsignedLong(in.getInt()) - SEA_LEVEL, 2)).append('m');
    for (byte extent : extents) {
      out.append(' ')
          .append(
              BigDecimal.valueOf(extent >> 4 & 0xf, 2).movePointRight(extent & 0xf).toPlainString())
          .append('m');
    }
  }

  private static void printAngle(int encoded, char positive, char negative, StringBuilder out) {
    long signed = Integer.toUnsignedLong(encoded) - EQUATOR;
    long angle = Math.abs(signed);
    out.append(angle / DEGREE).append(' ').append(angle % DEGREE / MINUTE).append(' ');
    out.append(BigDecimal.valueOf(angle % MINUTE, 3)).append(' ');
    out.append(signed < 0 ? negative : positive).append(' ');
  }
}
