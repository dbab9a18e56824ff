package org.zoneferry.zone;

/**
 * Finds nodes in {@link Pages} by exact name, with open addressing. A slot holds the name's hash
 * beside the reference, so a miss touches no page and growing reads no name.
 */
final class NameIndex {
  private final Pages pages;
  private long[] slots;
  private int size;

  NameIndex(Pages pages, int expectedNames) {
    this.pages = pages;
    int length = 4;
    while (isCrowded(expectedNames, length)) {
      length *= 2;
    }
    slots = allocate(length);
  }

  /** The reference of the node with this name, or {@link Pages#NONE}. */
  int find(byte[] name, int at, int length, int hash) {
    int mask = slots.length - 1;
    for (int i = hash & mask; slots[i] != 0; i = (i + 1) & mask) {
      int reference = referenceOf(slots[i]);
      if (hashOf(slots[i]) == hash
          && Node.isNamed(pages.page(reference), Pages.offset(reference), name, at, length)) {
        return reference;
      }
    }
    return Pages.NONE;
  }

  /** Reads the first slot that a search for this hash meets. */
  int touch(int hash) {
    return (int) slots[hash & (slots.length - 1)];
  }

  /** The reference of a node with this hash, whatever its name; or {@link Pages#NONE}. */
  int guess(int hash) {
    int mask = slots.length - 1;
    int i = hash & mask;
    while (slots[i] != 0 && hashOf(slots[i]) != hash) {
      i = (i + 1) & mask;
    }
    return referenceOf(slots[i]);
  }

  /** Adds a name that is not in the index. */
  void add(int hash, int reference) {
    if (isCrowded(++size, slots.length)) {
      grow();
    }
    insert((long) hash << Integer.SIZE | (reference + 1));
  }

  private void grow() {
    long[] old = slots;
    slots = allocate(old.length * 2);
    for (long slot : old) {
      if (slot != 0) {
        insert(slot);
      }
    }
  }

  private void insert(long slot) {
    int mask = slots.length - 1;
    int i = hashOf(slot) & mask;
    while (slots[i] != 0) {
      i = (i + 1) & mask;
    }
    slots[i] = slot;
  }

  private static long[] allocate(int length) {
    Heap.require((long) length * Long.BYTES);
    return new long[length];
  }

  private static boolean isCrowded(long names, long slots) {
    return names * 10 > slots * 7;
  }

  private static int hashOf(long slot) {
    return (int) (slot >> Integer.SIZE);
  }

  private static int referenceOf(long slot) {
    return (int) slot - 1;
  }
}
