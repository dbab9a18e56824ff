package org.zoneferry.dns;

import java.util.Arrays;

/** Big-endian integers in byte arrays. */
public final class Octets {
  private Octets() {}

  public static int u8(byte[] bytes, int at) {
    return bytes[at] & 0xff;
  }

  public static int u16(byte[] bytes, int at) {
    return (bytes[at] & 0xff) << 8 | (bytes[at + 1] & 0xff);
  }

  public static int i32(byte[] bytes, int at) {
    return u16(bytes, at) << 16 | u16(bytes, at + 2);
  }

  public static long u32(byte[] bytes, int at) {
    return Integer.toUnsignedLong(i32(bytes, at));
  }

  public static long i64(byte[] bytes, int at) {
    return (long) i32(bytes, at) << Integer.SIZE | u32(bytes, at + Integer.BYTES);
  }

  public static void put16(byte[] bytes, int at, int value) {
    bytes[at] = (byte) (value >> 8);
    bytes[at + 1] = (byte) value;
  }

  public static void put32(byte[] bytes, int at, int value) {
    put16(bytes, at, value >> 16);
    put16(bytes, at + 2, value);
  }

  public static void put64(byte[] bytes, int at, long value) {
    put32(bytes, at, (int) (value >> Integer.SIZE));
    put32(bytes, at + Integer.BYTES, (int) value);
  }

  /** Returns {@code bytes}, or a copy at least twice as long if it cannot hold {@code needed}. */
  public static byte[] ensure(byte[] bytes, int needed) {
    return needed <= bytes.length
        ? bytes
        : Arrays.copyOf(bytes, Math.max(needed, bytes.length * 2));
  }
}
