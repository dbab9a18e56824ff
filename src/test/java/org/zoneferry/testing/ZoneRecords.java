package org.zoneferry.testing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneBuilder;

/** Moves between zones and plain collections of records. */
public final class ZoneRecords {
  private ZoneRecords() {}

  public static Zone build(Name origin, Collection<ResourceRecord> records) {
    ZoneBuilder builder = new ZoneBuilder(origin, SizeLimit.NONE);
    records.forEach(builder::add);
    try {
      return builder.build();
    } catch (InvalidZoneException e) {
      throw new AssertionError(e.getMessage(), e);
    }
  }

  public static Zone apply(Zone zone, Delta delta) {
    try {
      return zone.apply(delta);
    } catch (InvalidZoneException e) {
      throw new AssertionError(e.getMessage(), e);
    }
  }

  /** Every record. It fails if one comes twice, or if the zone miscounts them. */
  public static Set<ResourceRecord> of(Zone zone) {
    List<ResourceRecord> all = new ArrayList<>();
    zone.nodes().forEach(node -> all.addAll(node.records()));
    Set<ResourceRecord> distinct = new HashSet<>(all);
    if (distinct.size() != all.size() || all.size() != zone.recordCount()) {
      throw new AssertionError("the zone counts " + zone.recordCount() + " records but has " + all);
    }
    return distinct;
  }
}
