package org.zoneferry.dns;

/**
 * A zone's serial number. Serials wrap and have only a partial order (RFC 1982), so this is not
 * {@link Comparable}.
 */
public record Serial(long value) {
  private static final long MAX = 0xffff_ffffL;

  public Serial {
    if (value < 0 || value > MAX) {
      throw new IllegalArgumentException(
          "a serial is a number from 0 to " + MAX + ", not " + value);
    }
  }

  public static Serial parse(String text) {
    if (!text.matches("[0-9]{1,10}")) {
      throw new IllegalArgumentException("\"" + text + "\" is not a serial");
    }
    return new Serial(Long.parseLong(text));
  }

  /** False both ways for two serials exactly 2^31 apart. */
  public boolean isNewerThan(Serial other) {
    return (int) (value - other.value) > 0;
  }

  public boolean isAtLeast(Serial other) {
    return value == other.value || isNewerThan(other);
  }

  public Serial next() {
    return new Serial((value + 1) & MAX);
  }

  @Override
  public String toString() {
    return Long.toString(value);
  }
}
