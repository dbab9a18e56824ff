package org.zoneferry.zone;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;

/** Finds what differs between two versions of a zone, apart from the SOA. */
public final class ZoneDiff {
  private final int limit;
  private final List<ResourceRecord> removed = new ArrayList<>();
  private final List<ResourceRecord> added = new ArrayList<>();
  private int removedCount;

  ZoneDiff(int limit) {
    this.limit = limit;
  }

  /** Compares two versions. The result has a delta if at most {@code limit} records differ. */
  public static Change between(Zone from, Zone to, int limit) {
    ZoneDiff diff = new ZoneDiff(limit);
    for (Node node : from.nodes()) {
      diff.compare(node, counterpart(to, node));
    }
    int addedCount = to.recordCount() - from.recordCount() + diff.removedCount;
    if ((long) addedCount + diff.removedCount > limit) {
      return new Change(diff.removedCount, addedCount, null);
    }
    for (Iterator<Node> nodes = to.nodes().iterator(); diff.added.size() < addedCount; ) {
      Node node = nodes.next();
      if (counterpart(from, node) == null) {
        diff.compare(null, node);
      }
    }
    return Change.of(diff.toDelta(from.soaRecord(), to.soaRecord()));
  }

  /** The whole difference, however large. */
  public static Delta between(Zone from, Zone to) {
    return requireNonNull(between(from, to, Integer.MAX_VALUE).delta());
  }

  void compare(@Nullable Node before, @Nullable Node after) {
    if (before != null && after != null && before.hasSameRecords(after)) {
      return;
    }
    List<ResourceRecord> old = recordsOf(before);
    List<ResourceRecord> now = recordsOf(after);
    int i = 0;
    int j = 0;
    while (i < old.size() || j < now.size()) {
      int order =
          i == old.size()
              ? 1
              : j == now.size()
                  ? -1
                  : ResourceRecord.CANONICAL_ORDER.compare(old.get(i), now.get(j));
      if (order == 0 && old.get(i).equals(now.get(j))) {
        i++;
        j++;
        continue;
      }
      if (order <= 0) {
        removedCount++;
        keep(removed, old.get(i++));
      }
      if (order >= 0) {
        keep(added, now.get(j++));
      }
    }
  }

  Delta toDelta(ResourceRecord oldSoa, ResourceRecord newSoa) {
    return new Delta(oldSoa, removed, newSoa, added);
  }

  private static @Nullable Node counterpart(Zone zone, Node node) {
    return zone.find(node.page(), node.nameAt(), node.nameLength());
  }

  private void keep(List<ResourceRecord> list, ResourceRecord record) {
    if (removed.size() + added.size() < limit) {
      list.add(record);
    }
  }

  private static List<ResourceRecord> recordsOf(@Nullable Node node) {
    List<ResourceRecord> records = node == null ? new ArrayList<>() : node.records();
    records.removeIf(record -> record.type() == Type.SOA);
    return records;
  }
}
