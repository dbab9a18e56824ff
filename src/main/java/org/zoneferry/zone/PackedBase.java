package org.zoneferry.zone;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;

/** The packed, indexed bulk of a zone, which versions share. */
final class PackedBase {
  private final Pages pages;
  private final NameIndex index;
  private final ChainIndex nsecChain;
  private final ChainIndex nsec3Chain;
  private final int recordCount;
  private final long size;

  PackedBase(Name origin, Pages pages, NameIndex index, Census census) {
    this.pages = pages;
    this.index = index;
    recordCount = census.records();
    size = census.size();
    nsecChain = census.hasNsec() ? ChainIndex.of(pages, origin, Type.NSEC) : ChainIndex.EMPTY;
    nsec3Chain = census.hasNsec3() ? ChainIndex.of(pages, origin, Type.NSEC3) : ChainIndex.EMPTY;
  }

  /** Indexes finished pages in which each name occurs once. */
  static PackedBase index(Name origin, Pages pages) {
    Census census = Census.of(pages);
    NameIndex index = new NameIndex(pages, census.names());
    NodeCursor node = new NodeCursor();
    for (int reference = 0; pages.moveTo(reference, node); reference = pages.next(reference)) {
      index.add(WireNames.hash(node.page(), node.nameAt(), node.nameLength()), reference);
    }
    return new PackedBase(origin, pages, index, census);
  }

  @Nullable Node find(byte[] name, int at, int length, int hash) {
    int reference = index.find(name, at, length, hash);
    return reference == Pages.NONE ? null : pages.node(reference);
  }

  boolean find(byte[] name, int at, int length, int hash, NodeCursor into) {
    return pages.moveTo(index.find(name, at, length, hash), into);
  }

  NameIndex index() {
    return index;
  }

  Pages pages() {
    return pages;
  }

  ChainIndex chain(int type) {
    return type == Type.NSEC ? nsecChain : nsec3Chain;
  }

  int recordCount() {
    return recordCount;
  }

  long size() {
    return size;
  }
}
