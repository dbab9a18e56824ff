package org.zoneferry.config;

import java.util.List;
import java.util.Map;
import org.zoneferry.dns.Name;

/**
 * How the members of a catalog zone (RFC 9432) become secondary zones.
 *
 * @param members the template for members in no known group
 * @param allowNames members must be at or below one of these; the root allows all
 */
public record CatalogConsumer(
    Template members, Map<String, Template> groups, List<Name> allowNames, int maxMembers) {
  public static final int DEFAULT_MAX_MEMBERS = 1_000_000;

  /** What a member zone is configured with. */
  public record Template(ZoneSource.Primaries primaries, ZoneSettings settings) {}
}
