package org.zoneferry.dns;

import java.util.Arrays;

/**
 * Remembers where names were written in a message (RFC 1035 section 4.1.4). It is a small cache:
 * forgetting a name costs a few octets, never correctness. Names match only in the same letter
 * case, so that a zone's spelling survives (RFC 5936 section 3.4).
 */
final class NameCompressor {
  static final int NONE = -1;
  static final int POINTER = 0xc000;
  static final int MAX_TARGET = 0x3fff;

  private static final int SLOT_BITS = 9;
  private static final int PROBES = 2;
  private static final int TARGET_BITS = 14;

  /** Each slot holds the number of its message above an offset, so a new message clears nothing. */
  private final int[] slots = new int[(1 << SLOT_BITS) + PROBES];

  private int generation;

  void nextMessage() {
    generation += 1 << TARGET_BITS;
    if (generation == 0) {
      Arrays.fill(slots, 0);
      nextMessage();
    }
  }

  /** Forgets the names at or after {@code position}. */
  void rewind(int position) {
    for (int i = 0; i < slots.length; i++) {
      if ((slots[i] & MAX_TARGET) >= position) {
        slots[i] = 0;
      }
    }
  }

  /**
   * Returns where a name already stands before {@code written} in the message. If nowhere, notes
   * that it is about to be written at {@code position}, and returns {@link #NONE}.
   */
  int findOrNote(byte[] message, int written, int position, byte[] name, int at, int length) {
    long hash = (WireNames.word(name, at, length) + length) * 0x9e3779b97f4a7c15L;
    int first = (int) (hash >>> (Long.SIZE - SLOT_BITS));
    int slot = first;
    for (; slot < first + PROBES && (slots[slot] & ~MAX_TARGET) == generation; slot++) {
      int target = slots[slot] & MAX_TARGET;
      if (target < written
          && (WireNames.identical(message, target, name, at, length)
              || spells(message, target, name, at))) {
        return target;
      }
    }
    if (position <= MAX_TARGET) {
      slots[slot < first + PROBES ? slot : first + (position & 1)] = generation | position;
    }
    return NONE;
  }

  /** Follows the pointers of a name that was itself written compressed. */
  private static boolean spells(byte[] message, int target, byte[] name, int at) {
    int written = target;
    for (int label = at; ; label += name[label] + 1) {
      if (message[written] < 0) {
        written = Octets.u16(message, written) & MAX_TARGET;
      }
      int length = name[label] + 1;
      if (message[written] != name[label]
          || !WireNames.identical(message, written, name, label, length)) {
        return false;
      }
      if (length == 1) {
        return true;
      }
      written += length;
    }
  }
}
