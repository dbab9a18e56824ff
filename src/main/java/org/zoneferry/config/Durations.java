package org.zoneferry.config;

import java.time.Duration;
import java.util.Locale;

/** Durations as operators write them. */
public final class Durations {
  private static final double MAX_MILLIS = 0xffff_ffffL * 1000.0;

  private Durations() {}

  /**
   * Parses seconds, or numbers with the units ms, s, m, h, d and w, as in {@code 1h30m}.
   *
   * @throws IllegalArgumentException with the cause, if the text is not a duration
   */
  public static Duration parse(String text) {
    String rest = text.strip().toLowerCase(Locale.ROOT);
    double seconds = Values.decimal(rest);
    double millis = Double.isNaN(seconds) ? sumOfParts(rest) : seconds * 1000;
    if (Double.isNaN(millis)) {
      throw new IllegalArgumentException(
          Wording.quote(text) + " is not a duration; write seconds, or 30s, 5m, 2h or 7d");
    }
    if (millis > MAX_MILLIS) {
      throw new IllegalArgumentException(
          Wording.quote(text) + " is longer than the limit of 136 years");
    }
    return Duration.ofMillis(Math.round(millis));
  }

  private static double sumOfParts(String text) {
    double millis = 0;
    int at = 0;
    do {
      int unit = Values.endOfDecimal(text, at);
      int end = unit;
      while (end < text.length() && Values.endOfDecimal(text, end) == end) {
        end++;
      }
      millis +=
          Values.decimal(text.substring(at, unit)) * millisIn(text.substring(unit, end).strip());
      at = end;
    } while (at < text.length());
    return millis;
  }

  private static double millisIn(String unit) {
    return switch (unit) {
      case "ms" -> 1;
      case "s" -> 1000;
      case "m" -> 60_000;
      case "h" -> 3_600_000;
      case "d" -> 86_400_000;
      case "w" -> 604_800_000;
      default -> Double.NaN;
    };
  }
}
