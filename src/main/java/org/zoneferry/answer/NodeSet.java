package org.zoneferry.answer;

import java.util.Arrays;
import org.zoneferry.zone.NodeCursor;

/** A few nodes that one response has dealt with, in the order in which it met them. */
final class NodeSet {
  private byte[][] pages = new byte[8][];
  private int[] offsets = new int[8];
  private int size;

  /** Returns whether the node is new to the set. */
  boolean add(NodeCursor node) {
    return add(node.page(), node.at());
  }

  boolean add(byte[] page, int at) {
    for (int i = 0; i < size; i++) {
      if (offsets[i] == at && pages[i] == page) {
        return false;
      }
    }
    if (size == offsets.length) {
      pages = Arrays.copyOf(pages, 2 * size);
      offsets = Arrays.copyOf(offsets, 2 * size);
    }
    if (pages[size] != page) {
      pages[size] = page;
    }
    offsets[size++] = at;
    return true;
  }

  int size() {
    return size;
  }

  void get(int index, NodeCursor into) {
    into.moveTo(pages[index], offsets[index]);
  }

  void clear() {
    size = 0;
  }
}
