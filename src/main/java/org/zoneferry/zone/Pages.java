package org.zoneferry.zone;

import java.util.Arrays;
import java.util.List;
import org.zoneferry.dns.Type;

/**
 * Nodes laid end to end in a few large arrays. A node is addressed by a reference: its page number
 * and its offset in one int. Only the first page starts small, so that a tiny zone stays tiny.
 */
final class Pages {
  static final int NONE = -1;

  private static final int OFFSET_BITS = 20;
  private static final int OFFSET_MASK = (1 << OFFSET_BITS) - 1;
  private static final int MAX_PAGES = 1 << (Integer.SIZE - 1 - OFFSET_BITS);

  private static final int CACHE_LINE = 64;

  /** With its array header, a page fills one collector region, where it is never copied. */
  static final int PAGE_SIZE = (1 << OFFSET_BITS) - 64;

  private byte[][] pages;
  private int count;
  private int usedInLast;

  Pages() {
    pages = new byte[][] {new byte[512]};
    count = 1;
  }

  /** Takes over finished pages. */
  Pages(List<byte[]> finished) {
    pages = finished.toArray(new byte[0][]);
    count = pages.length;
  }

  Node node(int reference) {
    return new Node(page(reference), offset(reference));
  }

  byte[] page(int reference) {
    return pages[reference >>> OFFSET_BITS];
  }

  static int offset(int reference) {
    return reference & OFFSET_MASK;
  }

  /**
   * Reads as much as a usual node takes, with or without signatures, for the {@link Prefetcher}.
   * The reference may be {@link #NONE}, or another version's: a branch on that would stall it.
   */
  int touch(int reference, boolean signed) {
    int known = Math.max(reference, 0);
    byte[] page = pages[Math.min(known >>> OFFSET_BITS, count - 1)];
    int at = offset(known);
    return touchThreeLines(page, at) + (signed ? touchThreeLines(page, at + 3 * CACHE_LINE) : 0);
  }

  /** Whether a reference, which may be another version's, seems to be that of a delegation. */
  boolean seemsDelegation(int reference) {
    byte[] page = pages[Math.min(reference >>> OFFSET_BITS, count - 1)];
    return Node.startsAt(page, offset(reference)) && Node.has(page, offset(reference), Type.NS);
  }

  /** Moves a cursor to a node, and returns true; or returns false for {@link #NONE}. */
  boolean moveTo(int reference, NodeCursor cursor) {
    if (reference != NONE) {
      cursor.moveTo(page(reference), offset(reference));
    }
    return reference != NONE;
  }

  /** The node after {@code reference}, or {@link #NONE}. The first node's reference is 0. */
  int next(int reference) {
    int size = Node.size(page(reference), offset(reference));
    if (Node.startsAt(page(reference), offset(reference) + size)) {
      return reference + size;
    }
    int page = (reference >>> OFFSET_BITS) + 1;
    return page < count ? page << OFFSET_BITS : NONE;
  }

  int append(NodeDraft draft) {
    int reference = allocate(draft.size());
    draft.writeTo(page(reference), offset(reference));
    return reference;
  }

  int append(NodeCursor node) {
    int reference = allocate(node.size());
    System.arraycopy(node.page(), node.at(), page(reference), offset(reference), node.size());
    return reference;
  }

  /** Gives back the room kept for more nodes. */
  void trim() {
    pages[count - 1] = Arrays.copyOf(pages[count - 1], usedInLast);
    pages = Arrays.copyOf(pages, count);
  }

  List<byte[]> asList() {
    return List.of(pages);
  }

  private static int touchThreeLines(byte[] page, int at) {
    int last = page.length - 1;
    return page[Math.min(at, last)]
        + page[Math.min(at + CACHE_LINE, last)]
        + page[Math.min(at + 2 * CACHE_LINE, last)];
  }

  private int allocate(int size) {
    if (usedInLast + size > pages[count - 1].length) {
      makeRoom(size);
    }
    int reference = (count - 1) << OFFSET_BITS | usedInLast;
    usedInLast += size;
    return reference;
  }

  /** A node larger than a page gets a page of its own size. */
  private void makeRoom(int size) {
    int needed = usedInLast + size;
    if (needed <= PAGE_SIZE || usedInLast == 0) {
      int length = Math.max(needed, Math.min(PAGE_SIZE, 4 * pages[0].length));
      Heap.require(length);
      pages[0] = Arrays.copyOf(pages[0], length);
      return;
    }
    if (count == MAX_PAGES) {
      throw new ZoneTooLargeException(
          "the zone is larger than 2 GiB, the most that limits.zone-size allows");
    }
    if (count == pages.length) {
      pages = Arrays.copyOf(pages, count * 2);
    }
    Heap.require(Math.max(size, PAGE_SIZE));
    pages[count++] = new byte[Math.max(size, PAGE_SIZE)];
    usedInLast = 0;
  }
}
