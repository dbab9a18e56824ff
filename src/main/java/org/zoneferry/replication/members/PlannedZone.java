package org.zoneferry.replication.members;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.store.Ownership;
import org.zoneferry.zone.CatalogZone;

/**
 * A zone that the server is to have, and how.
 *
 * @param owner set if a catalog zone added it
 * @param produced the members to list, if it is a catalog zone that this server produces
 */
public record PlannedZone(
    ZoneConfig config, @Nullable Ownership owner, @Nullable CatalogZone produced) {
  /** The zones that a configuration names, in its order. */
  public static Map<Name, PlannedZone> of(List<ZoneConfig> zones) {
    Map<Name, CatalogZone> lists = listsOf(zones);
    Map<Name, PlannedZone> placements = new LinkedHashMap<>();
    for (ZoneConfig zone : zones) {
      placements.put(zone.name(), new PlannedZone(zone, null, lists.get(zone.name())));
    }
    return placements;
  }

  /**
   * Whether a zone can go on with other settings as it is, or must be read from the store again.
   */
  public boolean isSameKindAs(PlannedZone other) {
    return config.source().getClass() == other.config.source().getClass()
        && config.isCatalogZone() == other.config.isCatalogZone()
        && (owner == null || other.owner == null || owner.label().equals(other.owner.label()));
  }

  /** The members of each catalog zone that a configuration produces. */
  private static Map<Name, CatalogZone> listsOf(List<ZoneConfig> zones) {
    Map<Name, CatalogZone> lists = new HashMap<>();
    for (ZoneConfig zone : zones) {
      if (zone.source() instanceof ZoneSource.ProducedCatalog) {
        lists.put(zone.name(), new CatalogZone(new LinkedHashMap<>()));
      }
    }
    for (ZoneConfig zone : zones) {
      ZoneConfig.Membership membership = zone.membership();
      if (membership != null) {
        List<String> groups = membership.group() == null ? List.of() : List.of(membership.group());
        requireNonNull(lists.get(membership.catalog()))
            .members()
            .put(zone.name(), CatalogZone.Member.of(zone.name(), groups, null));
        if (membership.movedFrom() != null) {
          requireNonNull(lists.get(membership.movedFrom()))
              .members()
              .put(zone.name(), CatalogZone.Member.of(zone.name(), groups, membership.catalog()));
        }
      }
    }
    return lists;
  }
}
