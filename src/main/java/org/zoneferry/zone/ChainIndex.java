package org.zoneferry.zone;

import java.util.stream.IntStream;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.WireNames;

/** The packed nodes that hold one kind of denial record, in canonical order. */
final class ChainIndex {
  static final ChainIndex EMPTY = new ChainIndex(new Pages(), 0, new int[0]);

  private final Pages pages;
  private final int originLength;
  private final int[] references;

  /** A prefix of each name in sort order, so that most steps of a search touch no page. */
  private final long[] keys;

  private ChainIndex(Pages pages, int originLength, int[] sorted) {
    this.pages = pages;
    this.originLength = originLength;
    references = sorted;
    keys = new long[sorted.length];
    for (int i = 0; i < sorted.length; i++) {
      Node node = pages.node(sorted[i]);
      keys[i] = key(node.page(), node.nameAt(), node.nameLength());
    }
  }

  static ChainIndex of(Pages pages, Name origin, int type) {
    int[] sorted =
        IntStream.iterate(0, reference -> reference != Pages.NONE, pages::next)
            .filter(reference -> pages.node(reference).has(type))
            .boxed()
            .sorted((a, b) -> pages.node(a).compareNames(pages.node(b)))
            .mapToInt(reference -> reference)
            .toArray();
    return new ChainIndex(pages, origin.length(), sorted);
  }

  /**
   * The reference of the last node before a name of the zone, or at it if {@code inclusive}; or
   * {@link Pages#NONE}.
   */
  int floor(byte[] name, int at, int length, boolean inclusive) {
    long key = key(name, at, length);
    int low = 0;
    int high = references.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int order = Long.compareUnsigned(keys[middle], key);
      if (order == 0) {
        int reference = references[middle];
        int nameAt = Pages.offset(reference) + Node.HEADER_LENGTH;
        order = WireNames.compare(pages.page(reference), nameAt, name, at);
      }
      if (order < 0 || (order == 0 && inclusive)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low == 0 ? Pages.NONE : references[low - 1];
  }

  /** What {@link #floor} will most likely give, found without reading any node. */
  int guessFloor(byte[] name, int at, int length) {
    long key = key(name, at, length) >>> 1;
    int low = 0;
    for (int rest = keys.length; rest > 1; rest -= rest >>> 1) {
      // All ones if the key lies before the middle. A branch here would be mispredicted half the
      // time.
      int before = (int) ((key - (keys[low + (rest >>> 1)] >>> 1)) >> 63);
      low += (rest >>> 1) & ~before;
    }
    return keys.length == 0 ? Pages.NONE : references[low];
  }

  /** The first eight octets of the label just below the origin, in lower case. */
  private long key(byte[] name, int at, int length) {
    int origin = at + length - originLength;
    if (at == origin) {
      return 0;
    }
    int label = WireNames.childOf(name, at, origin);
    long key = 0;
    for (int i = 1; i <= Long.BYTES; i++) {
      key = key << Byte.SIZE | (i <= name[label] ? WireNames.lowerCase(name[label + i]) : 0);
    }
    return key;
  }
}
