package org.zoneferry.update;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;

/** The RRsets at one name that updates have made differ from the zone's file. */
record UpdatedName(Name name, List<UpdatedSet> sets) {
  /** An SOA is kept with serial 0, since the serial is the server's. */
  record UpdatedSet(int type, List<ResourceRecord> inFile, List<Leased> records) {}

  /** The RRset of a type in the form in which it is kept and compared. */
  static List<ResourceRecord> setIn(List<ResourceRecord> node, int type) {
    List<ResourceRecord> set = new ArrayList<>();
    for (ResourceRecord record : node) {
      if (record.type() == type) {
        set.add(type == Type.SOA ? Soa.withSerial(record, new Serial(0)) : record);
      }
    }
    set.sort(ResourceRecord.CANONICAL_ORDER);
    return set;
  }

  /** A name's served records with their leases. */
  List<Leased> lease(List<ResourceRecord> served) {
    Map<ResourceRecord, Instant> leases = new HashMap<>();
    sets.forEach(set -> set.records.forEach(leased -> leases.put(leased.record(), leased.until())));
    return served.stream().map(record -> new Leased(record, leases.get(record))).toList();
  }

  /** After the served records have gone from one list to another. The file's own never expire. */
  UpdatedName after(List<ResourceRecord> before, List<Leased> now, IntPredicate ignored) {
    SortedMap<Integer, List<ResourceRecord>> file = new TreeMap<>();
    sets.forEach(set -> file.put(set.type, set.inFile));
    List<ResourceRecord> served = Leased.records(now);
    for (List<ResourceRecord> records : List.of(before, served)) {
      records.forEach(record -> file.computeIfAbsent(record.type(), type -> setIn(before, type)));
    }
    Map<ResourceRecord, Instant> leases = new HashMap<>();
    now.forEach(leased -> leases.put(leased.record(), leased.until()));
    List<UpdatedSet> next = new ArrayList<>();
    file.forEach(
        (type, inFile) -> {
          List<ResourceRecord> set = setIn(served, type);
          if (!ignored.test(type) && !set.equals(inFile)) {
            next.add(
                new UpdatedSet(
                    type,
                    inFile,
                    set.stream()
                        .map(record -> leased(record, leases.get(record), inFile))
                        .toList()));
          }
        });
    return new UpdatedName(name, next);
  }

  Optional<Instant> firstExpiry() {
    return sets.stream()
        .flatMap(set -> set.records.stream())
        .map(Leased::until)
        .filter(Objects::nonNull)
        .min(Comparator.naturalOrder());
  }

  private static Leased leased(
      ResourceRecord record, @Nullable Instant until, List<ResourceRecord> inFile) {
    Leased leased = new Leased(record, until);
    return until != null && inFile.stream().anyMatch(leased::hasDataOf)
        ? new Leased(record, null)
        : leased;
  }
}
