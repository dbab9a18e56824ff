package org.zoneferry.zone;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;

/**
 * One immutable version of a zone: a packed base, and an overlay of the nodes changed since. Any
 * thread may read it without a lock, for as long as it likes.
 */
public final class Zone {
  private final Name origin;
  private final PackedBase base;
  private final Overlay overlay;
  private final int recordCount;
  private final long size;
  private final Node apex;
  private final Soa soa;
  private final boolean signed;
  private final @Nullable Nsec3Parameters nsec3;

  /** Filled in by the first search that needs it. Threads that race find the same. */
  ChainSearch.@Nullable ApexProofs apexProofs;

  Zone(Name origin, PackedBase base) {
    this(origin, base, Overlay.EMPTY, base.recordCount(), base.size());
  }

  Zone(Name origin, PackedBase base, Overlay overlay, int recordCount, long size) {
    this.origin = origin;
    this.base = base;
    this.overlay = overlay;
    this.recordCount = recordCount;
    this.size = size;
    apex = requireNonNull(find(origin));
    soa = Soa.endingAt(apex.page(), apex.next(apex.find(Type.SOA)));
    signed = apex.findSignature(Type.SOA) != Node.NONE;
    nsec3 = Nsec3Parameters.inUse(apex);
  }

  /** Rebuilds a zone from the pages of its {@link #snapshot}, which it keeps. */
  public static Zone fromSnapshot(Name origin, List<byte[]> pages) {
    return new Zone(origin, PackedBase.index(origin, new Pages(pages)));
  }

  public Name origin() {
    return origin;
  }

  public Node apex() {
    return apex;
  }

  public Soa soa() {
    return soa;
  }

  public Serial serial() {
    return soa.serial();
  }

  public ResourceRecord soaRecord() {
    return apex.records(Type.SOA).get(0);
  }

  public int recordCount() {
    return recordCount;
  }

  /** The octets that the zone takes in packed form. */
  public long size() {
    return size;
  }

  public boolean isSigned() {
    return signed;
  }

  /** The NSEC3 chain that denies names; null if the zone uses NSEC or is unsigned. */
  public @Nullable Nsec3Parameters nsec3() {
    return nsec3;
  }

  /** The node with exactly this name, even if a delegation hides it. */
  public @Nullable Node find(byte[] name, int at, int length) {
    int hash = WireNames.hash(name, at, length);
    Node changed = overlay.nodes().get(name, at, length, hash);
    if (changed != null) {
      return changed.exists() ? changed : null;
    }
    return base.find(name, at, length, hash);
  }

  /** As {@link #find(byte[], int, int)}, but it moves a cursor and returns whether it could. */
  public boolean find(byte[] name, int at, int length, NodeCursor into) {
    int hash = WireNames.hash(name, at, length);
    Node changed = overlay.nodes().get(name, at, length, hash);
    if (changed == null) {
      return base.find(name, at, length, hash, into);
    }
    into.moveTo(changed);
    return changed.exists();
  }

  /**
   * As {@link #find(byte[], int, int)}, for a name that is often packed right after a node, like
   * glue.
   */
  public @Nullable Node findAfter(Node node, byte[] name, int at, int length) {
    NodeCursor cursor = NodeCursor.at(node);
    return findAfter(cursor, name, at, length, cursor) ? cursor.toNode() : null;
  }

  public boolean findAfter(NodeCursor node, byte[] name, int at, int length, NodeCursor into) {
    byte[] page = node.page();
    if (isPacked()
        && Node.startsAt(page, node.end())
        && Node.isNamed(page, node.end(), name, at, length)) {
      into.moveTo(page, node.end());
      return true;
    }
    return find(name, at, length, into);
  }

  public @Nullable Node find(Name name) {
    return find(name.wire(), 0, name.length());
  }

  public List<ResourceRecord> records(Name name, int type) {
    Node node = find(name);
    return node == null ? List.of() : node.records(type);
  }

  /**
   * The last node in canonical order that holds a record of {@code type}, NSEC or NSEC3, and lies
   * before a name of this zone, or at it if {@code inclusive}.
   */
  public @Nullable Node floor(int type, byte[] name, int at, int length, boolean inclusive) {
    NodeCursor cursor = new NodeCursor();
    return floor(type, name, at, length, inclusive, cursor) ? cursor.toNode() : null;
  }

  boolean floor(int type, byte[] name, int at, int length, boolean inclusive, NodeCursor into) {
    boolean packed = base.pages().moveTo(base.chain(type).floor(name, at, length, inclusive), into);
    if (isPacked()) {
      return packed;
    }
    Name changed = NameTree.floor(overlay.chain(type), name, at, inclusive);
    while (packed || changed != null) {
      // The later of the two candidates is the answer, unless a change has taken its record away.
      byte[] later = into.page();
      int laterAt = into.nameAt();
      if (changed != null
          && (!packed || WireNames.compare(later, laterAt, changed.wire(), 0) <= 0)) {
        later = changed.wire();
        laterAt = 0;
      }
      int laterLength = WireNames.length(later, laterAt);
      if (find(later, laterAt, laterLength, into) && into.has(type)) {
        return true;
      }
      packed =
          base.pages().moveTo(base.chain(type).floor(later, laterAt, laterLength, false), into);
      changed = NameTree.floor(overlay.chain(type), later, laterAt, false);
    }
    return false;
  }

  /** Every node, empty non-terminals included, in no particular order. */
  public Iterable<Node> nodes() {
    return () -> walk().asIterator();
  }

  /** Every node in canonical order. Each call sorts them, and the list costs an object for each. */
  public List<Node> sortedNodes() {
    List<Node> nodes = new ArrayList<>();
    nodes().forEach(nodes::add);
    nodes.sort(Node::compareNames);
    return nodes;
  }

  /** The same version with its overlay folded into a new base. It costs the size of the zone. */
  public Zone folded() {
    if (isPacked()) {
      return this;
    }
    Pages pages = new Pages();
    for (NodeWalk walk = walk(); walk.advance(); ) {
      pages.append(walk.node());
    }
    pages.trim();
    return new Zone(origin, PackedBase.index(origin, pages));
  }

  /** The zone as pages of packed nodes, which the caller must not change. */
  public List<byte[]> snapshot() {
    return folded().base.pages().asList();
  }

  /** Whether the two differ only by deltas, so that keeping both takes little more than one. */
  public boolean sharesPagesWith(Zone other) {
    return base == other.base;
  }

  /** The same records under another serial. */
  public Zone withSerial(Serial serial) {
    ResourceRecord old = soaRecord();
    try {
      return apply(new Delta(old, List.of(), Soa.withSerial(old, serial), List.of()));
    } catch (InvalidZoneException e) {
      throw new IllegalStateException("a change of serial always applies", e);
    }
  }

  /** The version that a delta leads to. It costs the size of the names that the delta touches. */
  public Zone apply(Delta delta) throws InvalidZoneException {
    ZoneEditor editor = new ZoneEditor(this);
    editor.apply(delta);
    return editor.result();
  }

  /** Reads what any lookup will, for the {@link Prefetcher}. */
  int touch() {
    return origin.length()
        + apex.nameLength()
        + base.index().touch(0)
        + base.pages().page(0).length;
  }

  NodeWalk walk() {
    return new NodeWalk(base.pages(), overlay);
  }

  PackedBase base() {
    return base;
  }

  Overlay overlay() {
    return overlay;
  }

  private boolean isPacked() {
    return overlay.nodes().isEmpty();
  }
}
