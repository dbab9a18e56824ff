package org.zoneferry.update;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Zone;

/** Gathers what differs at each of some names, and makes a delta of it. */
final class Differences {
  private final List<ResourceRecord> removed = new ArrayList<>();
  private final List<ResourceRecord> added = new ArrayList<>();
  private @Nullable ResourceRecord soa;

  void add(List<ResourceRecord> before, List<ResourceRecord> after) {
    Set<ResourceRecord> gone = new LinkedHashSet<>(before);
    for (ResourceRecord record : after) {
      if (gone.remove(record)) {
        continue;
      }
      if (record.type() == Type.SOA) {
        soa = record;
      } else {
        added.add(record);
      }
    }
    gone.stream().filter(record -> record.type() != Type.SOA).forEach(removed::add);
  }

  /** The SOA that took the place of the zone's, if one did. */
  @Nullable ResourceRecord soa() {
    return soa;
  }

  int size() {
    return removed.size() + added.size() + (soa == null ? 0 : 1);
  }

  Delta delta(Zone from, Serial to) {
    ResourceRecord old = from.soaRecord();
    return new Delta(old, removed, Soa.withSerial(requireNonNullElse(soa, old), to), added);
  }

  Zone applyTo(Zone zone, Delta delta) {
    try {
      return size() == 0 ? zone : zone.apply(delta);
    } catch (InvalidZoneException e) {
      throw new IllegalStateException("the rules of an update keep a zone valid", e);
    }
  }
}
