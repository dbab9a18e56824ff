package org.zoneferry.zone;

import org.zoneferry.dns.Type;

/** Counts packed nodes as they go by. */
final class Census {
  private int names;
  private int records;
  private long size;
  private boolean nsec;
  private boolean nsec3;

  static Census of(Pages pages) {
    Census census = new Census();
    for (NodeWalk walk = new NodeWalk(pages); walk.advance(); ) {
      census.add(walk.node());
    }
    return census;
  }

  void add(NodeCursor node) {
    names++;
    records += node.recordCount();
    size += node.size();
    nsec |= node.has(Type.NSEC);
    nsec3 |= node.has(Type.NSEC3);
  }

  int names() {
    return names;
  }

  int records() {
    return records;
  }

  long size() {
    return size;
  }

  boolean hasNsec() {
    return nsec;
  }

  boolean hasNsec3() {
    return nsec3;
  }
}
