package org.zoneferry.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/**
 * One zone: where its records come from and how it is kept. Two equal values need no
 * reconfiguration.
 *
 * @param name in lower case
 * @param catalog set if this is a catalog zone whose members the server should serve
 * @param membership set if a catalog zone that this server produces lists the zone
 */
public record ZoneConfig(
    Name name,
    ZoneSource source,
    ZoneSettings settings,
    @Nullable CatalogConsumer catalog,
    @Nullable Membership membership) {

  public boolean isSecondary() {
    return source instanceof ZoneSource.Primaries;
  }

  /** Empty on a primary. */
  public List<Peer> primaries() {
    return source instanceof ZoneSource.Primaries primaries ? primaries.peers() : List.of();
  }

  /** Whether it is a catalog zone, consumed or produced. */
  public boolean isCatalogZone() {
    return catalog != null || source instanceof ZoneSource.ProducedCatalog;
  }

  /**
   * A zone's place in a catalog zone (RFC 9432).
   *
   * @param movedFrom a catalog zone that still lists the zone and hands it over (section 4.3.1)
   */
  public record Membership(Name catalog, @Nullable String group, @Nullable Name movedFrom) {}
}
