package org.zoneferry.zone;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;

/** Finds what differs between two versions of a zone, apart from the SOA. */
public final class ZoneDiff {
  /** More records become objects only once it is known that the delta will be used. */
  private static final int KEPT_UNCOUNTED = 4096;

  private static final Node NOTHING = Node.empty(Name.ROOT);

  private final int limit;
  private final List<ResourceRecord> removed = new ArrayList<>();
  private final List<ResourceRecord> added = new ArrayList<>();
  private int removedCount;

  ZoneDiff(int limit) {
    this.limit = limit;
  }

  /** Compares two versions. The result has a delta if at most {@code limit} records differ. */
  public static Change between(Zone from, Zone to, int limit) {
    ZoneDiff diff = ofOldNames(from, to, Math.min(limit, KEPT_UNCOUNTED));
    int addedCount = to.recordCount() - from.recordCount() + diff.removedCount;
    if ((long) addedCount + diff.removedCount > limit) {
      return new Change(diff.removedCount, addedCount, null);
    }
    if (addedCount + diff.removedCount > diff.limit) {
      diff = ofOldNames(from, to, limit);
    }
    NodeCursor old = new NodeCursor();
    for (NodeWalk walk = to.walk(); diff.added.size() < addedCount && walk.advance(); ) {
      if (!findCounterpart(from, walk.node(), old)) {
        diff.compare(old, walk.node());
      }
    }
    return Change.of(diff.toDelta(from.soaRecord(), to.soaRecord()));
  }

  /** The whole difference, however large. */
  public static Delta between(Zone from, Zone to) {
    return requireNonNull(between(from, to, Integer.MAX_VALUE).delta());
  }

  void compare(@Nullable Node before, Node after) {
    compare(NodeCursor.at(requireNonNullElse(before, NOTHING)), NodeCursor.at(after));
  }

  private void compare(NodeCursor old, NodeCursor now) {
    if (old.hasSameRecords(now)) {
      return;
    }
    int i = old.first();
    int j = now.first();
    while (i < old.end() || j < now.end()) {
      int order = i == old.end() ? 1 : j == now.end() ? -1 : old.compareRecords(i, now, j);
      boolean same =
          order == 0 && Arrays.equals(old.page(), i, old.next(i), now.page(), j, now.next(j));
      if (order <= 0) {
        if (!same && old.type(i) != Type.SOA) {
          removedCount++;
          keep(removed, old, i);
        }
        i = old.next(i);
      }
      if (order >= 0) {
        if (!same && now.type(j) != Type.SOA) {
          keep(added, now, j);
        }
        j = now.next(j);
      }
    }
  }

  Delta toDelta(ResourceRecord oldSoa, ResourceRecord newSoa) {
    return new Delta(oldSoa, removed, newSoa, added);
  }

  /** Moves a cursor to the zone's node of the same name, or else to one without records. */
  private static boolean findCounterpart(Zone zone, NodeCursor node, NodeCursor into) {
    boolean found = zone.find(node.page(), node.nameAt(), node.nameLength(), into);
    if (!found) {
      into.moveTo(NOTHING);
    }
    return found;
  }

  private static ZoneDiff ofOldNames(Zone from, Zone to, int limit) {
    ZoneDiff diff = new ZoneDiff(limit);
    NodeCursor now = new NodeCursor();
    for (NodeWalk walk = from.walk(); walk.advance(); ) {
      findCounterpart(to, walk.node(), now);
      diff.compare(walk.node(), now);
    }
    return diff;
  }

  private void keep(List<ResourceRecord> list, NodeCursor node, int record) {
    if (removed.size() + added.size() < limit) {
      list.add(node.toNode().toRecord(node.name(), record));
    }
  }
}
