package org.zoneferry.sign;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/** The difference between two versions, apart from the signer's records and the zone's digest. */
final class DataChange {
  private DataChange() {}

  /** Null if more than {@code limit} records differ. */
  static @Nullable Delta between(Zone served, Zone input, int limit) {
    List<ResourceRecord> removed = new ArrayList<>();
    List<ResourceRecord> added = new ArrayList<>();
    for (Node node : input.nodes()) {
      List<ResourceRecord> now = OwnedTypes.dataOf(node);
      List<ResourceRecord> old =
          OwnedTypes.dataOf(served.find(node.page(), node.nameAt(), node.nameLength()));
      if (!now.equals(old)) {
        addMissing(old, now, removed);
        addMissing(now, old, added);
      }
      if (removed.size() + added.size() > limit) {
        return null;
      }
    }
    for (Node node : served.nodes()) {
      if (input.find(node.page(), node.nameAt(), node.nameLength()) == null) {
        removed.addAll(OwnedTypes.dataOf(node));
      }
      if (removed.size() + added.size() > limit) {
        return null;
      }
    }
    return of(new Delta(served.soaRecord(), removed, input.soaRecord(), added));
  }

  static Delta of(Delta delta) {
    Name origin = delta.oldSoa().owner();
    Predicate<ResourceRecord> isData =
        record -> {
          boolean apex = record.owner().equals(origin);
          return !OwnedTypes.includes(record.type(), apex)
              && !(apex && (record.type() == Type.SOA || record.type() == Type.ZONEMD));
        };
    return new Delta(
        delta.oldSoa(),
        delta.removed().stream().filter(isData).toList(),
        delta.newSoa(),
        delta.added().stream().filter(isData).toList());
  }

  private static void addMissing(
      List<ResourceRecord> from, List<ResourceRecord> other, List<ResourceRecord> into) {
    Set<ResourceRecord> known = new HashSet<>(other);
    from.stream().filter(record -> !known.contains(record)).forEach(into::add);
  }
}
