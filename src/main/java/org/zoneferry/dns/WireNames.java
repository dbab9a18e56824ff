package org.zoneferry.dns;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Operations on uncompressed, well-formed names that lie inside larger arrays. They ignore ASCII
 * case (RFC 4343) and do not allocate, so the query path can use them.
 */
public final class WireNames {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_OCTET = 0x0101010101010101L;

  // Secret, so that nobody can choose names that collide.
  private static final long SEED = Entropy.nextLong();
  private static final long WORD_KEY = Entropy.nextLong();
  private static final long STATE_KEY = Entropy.nextLong();

  private WireNames() {}

  /** The name's length in octets, with the root label. */
  public static int length(byte[] bytes, int at) {
    int end = at;
    while (bytes[end] != 0) {
      end += bytes[end] + 1;
    }
    return end + 1 - at;
  }

  public static int labelCount(byte[] bytes, int at) {
    int count = 0;
    for (int label = at; bytes[label] != 0; label += bytes[label] + 1) {
      count++;
    }
    return count;
  }

  /** Whether two names of the same length are equal. */
  public static boolean equal(byte[] a, int aAt, byte[] b, int bAt, int length) {
    int last = length - Long.BYTES;
    for (int i = 0; i < last; i += Long.BYTES) {
      if (!equal(fullWord(a, aAt + i), fullWord(b, bAt + i))) {
        return false;
      }
    }
    return equal(lastWord(a, aAt, length), lastWord(b, bAt, length));
  }

  /** Whether a name is {@code ancestor} or lies below it. */
  public static boolean isWithin(byte[] bytes, int at, int length, Name ancestor) {
    return isWithin(bytes, at, length, ancestor.wire(), 0, ancestor.length());
  }

  public static boolean isWithin(
      byte[] bytes, int at, int length, byte[] ancestor, int ancestorAt, int ancestorLength) {
    int suffix = at + length - ancestorLength;
    int label = at;
    while (label < suffix) {
      label += bytes[label] + 1;
    }
    return label == suffix && equal(bytes, suffix, ancestor, ancestorAt, ancestorLength);
  }

  /** Whether two short stretches are the same, letter case included. */
  static boolean identical(byte[] a, int aAt, byte[] b, int bAt, int length) {
    if (lastWord(a, aAt, length) != lastWord(b, bAt, length)) {
      return false;
    }
    for (int i = 0; i < length - Long.BYTES; i += Long.BYTES) {
      if (fullWord(a, aAt + i) != fullWord(b, bAt + i)) {
        return false;
      }
    }
    return true;
  }

  /** A hash that differs from process to process. */
  public static int hash(byte[] bytes, int at, int length) {
    long state = SEED + length;
    for (int i = 0; i < length - Long.BYTES; i += Long.BYTES) {
      state = absorb(state, fullWord(bytes, at + i));
    }
    return (int) ((absorb(state, lastWord(bytes, at, length)) * 0x9e3779b97f4a7c15L) >>> 32);
  }

  /** Compares in canonical order: label by label from the root (RFC 4034 section 6.1). */
  public static int compare(byte[] a, int aAt, byte[] b, int bAt) {
    int surplus = labelCount(a, aAt) - labelCount(b, bAt);
    int i = skipLabels(a, aAt, surplus);
    int j = skipLabels(b, bAt, -surplus);
    int order = surplus;
    for (; a[i] != 0; i += a[i] + 1, j += b[j] + 1) {
      int labelOrder = compareLabels(a, i, b, j);
      if (labelOrder != 0) {
        order = labelOrder; // the difference nearest the root decides
      }
    }
    return order;
  }

  /** Where the name continues after its first {@code count} labels. */
  public static int skipLabels(byte[] bytes, int at, int count) {
    int label = at;
    for (int i = 0; i < count; i++) {
      label += bytes[label] + 1;
    }
    return label;
  }

  /** Where the name starts that is one label longer than its ancestor at {@code ancestorAt}. */
  public static int childOf(byte[] bytes, int at, int ancestorAt) {
    int label = at;
    while (label + bytes[label] + 1 < ancestorAt) {
      label += bytes[label] + 1;
    }
    return label;
  }

  public static boolean isWildcard(byte[] bytes, int at) {
    return bytes[at] == 1 && bytes[at + 1] == '*';
  }

  /** Lowers a name in place. Length octets are safe: they are below 'A'. */
  public static void toLowerCase(byte[] bytes, int at, int length) {
    for (int i = at; i < at + length; i++) {
      bytes[i] = (byte) lowerCase(bytes[i]);
    }
  }

  /** The next eight octets as one word, of which only the first {@code remaining} count. */
  static long word(byte[] bytes, int at, int remaining) {
    return remaining >= Long.BYTES ? fullWord(bytes, at) : partialWord(bytes, at, remaining);
  }

  /** It may overlap the word before it, which spares a mask. */
  private static long lastWord(byte[] bytes, int at, int length) {
    return length >= Long.BYTES
        ? fullWord(bytes, at + length - Long.BYTES)
        : partialWord(bytes, at, length);
  }

  private static long fullWord(byte[] bytes, int at) {
    return (long) WORDS.get(bytes, at);
  }

  private static long partialWord(byte[] bytes, int at, int length) {
    return at + Long.BYTES <= bytes.length
        ? fullWord(bytes, at) & ((1L << (length * Byte.SIZE)) - 1)
        : wordAtEndOfArray(bytes, at, length);
  }

  private static long wordAtEndOfArray(byte[] bytes, int at, int length) {
    long word = 0;
    for (int i = Math.min(length, bytes.length - at) - 1; i >= 0; i--) {
      word = word << Byte.SIZE | (bytes[at + i] & 0xff);
    }
    return word;
  }

  private static boolean equal(long x, long y) {
    return x == y || lowerCase(x) == lowerCase(y);
  }

  private static long absorb(long state, long word) {
    return mix(lowerCase(word) ^ WORD_KEY, state ^ STATE_KEY);
  }

  private static int compareLabels(byte[] a, int aAt, byte[] b, int bAt) {
    int shared = Math.min(a[aAt], b[bAt]);
    for (int i = 1; i <= shared; i++) {
      int order = lowerCase(a[aAt + i]) - lowerCase(b[bAt + i]);
      if (order != 0) {
        return order;
      }
    }
    return a[aAt] - b[bAt];
  }

  /** An octet as an unsigned number, with A-Z lowered. */
  public static int lowerCase(byte octet) {
    return octet >= 'A' && octet <= 'Z' ? octet + ('a' - 'A') : octet & 0xff;
  }

  /** Lowers eight octets at once: each sum carries into an octet's top bit at one bound of A-Z. */
  private static long lowerCase(long word) {
    long low7 = word & (0x7f * EACH_OCTET);
    long fromA = low7 + (0x80 - 'A') * EACH_OCTET;
    long pastZ = low7 + (0x7f - 'Z') * EACH_OCTET;
    long upper = fromA & ~pastZ & ~word & (EACH_OCTET << 7);
    return word | upper >>> 2;
  }

  private static long mix(long a, long b) {
    return Math.multiplyHigh(a, b) ^ (a * b);
  }
}
