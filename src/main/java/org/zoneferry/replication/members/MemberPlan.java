package org.zoneferry.replication.members;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.CatalogConsumer;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.dns.Name;
import org.zoneferry.store.Ownership;
import org.zoneferry.zone.CatalogZone;

/** Decides which zones the consumed catalog zones add, and which catalog zone owns each. */
public final class MemberPlan {
  private static final int MAX_WARNINGS = 10;

  /** A consumed catalog zone. {@code list} is null while the server has no unexpired copy of it. */
  public record Consumed(CatalogConsumer settings, @Nullable CatalogZone list) {}

  private final Map<Name, Consumed> catalogs;
  private final Set<Name> configured;
  private final Map<Name, Ownership> owners;
  private final Map<Name, PlannedZone> members = new LinkedHashMap<>();
  private final Map<Name, List<String>> warnings = new HashMap<>();

  /**
   * {@code owners} says who has each zone so far; of two newcomers, the first catalog zone wins.
   */
  public MemberPlan(
      Map<Name, Consumed> catalogs, Set<Name> configured, Map<Name, Ownership> owners) {
    this.catalogs = catalogs;
    this.configured = configured;
    this.owners = owners;
    owners.forEach(this::keepWithoutList);
    catalogs.forEach(
        (catalog, source) -> {
          if (source.list != null) {
            source
                .list
                .members()
                .forEach((zone, listed) -> consider(catalog, source.settings, zone, listed));
          }
        });
  }

  public Map<Name, PlannedZone> members() {
    return members;
  }

  /**
   * The former members whose copies go. Only the word of their own catalog zone does that: a
   * setting that leaves a member out may be a mistake.
   */
  public List<Name> dropped() {
    return owners.keySet().stream().filter(this::isDropped).toList();
  }

  /** Who has each zone from now on, even one that the settings leave out. */
  public Map<Name, Ownership> owners() {
    Map<Name, Ownership> next = new LinkedHashMap<>(owners);
    next.keySet().removeIf(zone -> configured.contains(zone) || isDropped(zone));
    members.forEach((zone, member) -> next.put(zone, requireNonNull(member.owner())));
    return next;
  }

  public List<String> warningsOf(Name catalog) {
    return warnings.getOrDefault(catalog, List.of());
  }

  private boolean isDropped(Name zone) {
    Consumed source = catalogs.get(requireNonNull(owners.get(zone)).catalog());
    return !configured.contains(zone)
        && source != null
        && source.list != null
        && !source.list.members().containsKey(zone);
  }

  /**
   * A catalog zone that is lost or expired leaves its members as they are (RFC 9432 section 5.1).
   */
  private void keepWithoutList(Name zone, Ownership owner) {
    Consumed source = catalogs.get(owner.catalog());
    if (source != null
        && source.list == null
        && !configured.contains(zone)
        && allows(source.settings, zone)) {
      members.put(zone, member(zone, source.settings, owner));
    }
  }

  private void consider(
      Name catalog, CatalogConsumer settings, Name zone, CatalogZone.Member listed) {
    if (configured.contains(zone)) {
      warn(catalog, "member " + zone + " is ignored, because the configuration has that zone");
    } else if (!allows(settings, zone)) {
      warn(
          catalog, "member " + zone + " is ignored, because catalog.allow-names does not cover it");
    } else if (!isHandedOver(zone, listed)) {
      Name holder = holder(zone);
      if (holder != null && !holder.equals(catalog)) {
        warn(
            catalog,
            "member " + zone + " is ignored, because it belongs to the catalog zone " + holder);
        return;
      }
      String group =
          listed.groups().stream().filter(settings.groups()::containsKey).findFirst().orElse(null);
      members.put(zone, member(zone, settings, new Ownership(catalog, listed.label(), group)));
    }
  }

  /** The catalog zone that has a zone, or that its owner hands it to. */
  private @Nullable Name holder(Name zone) {
    PlannedZone planned = members.get(zone);
    if (planned != null) {
      return requireNonNull(planned.owner()).catalog();
    }
    Ownership owner = owners.get(zone);
    CatalogZone.Member listed = owner == null ? null : listing(owner.catalog(), zone);
    if (owner == null || listed == null) {
      return null;
    }
    return isHandedOver(zone, listed) ? listed.newOwner() : owner.catalog();
  }

  /** A change of ownership takes both: the old owner's pointer and the new one's listing. */
  private boolean isHandedOver(Name zone, CatalogZone.Member listed) {
    CatalogZone.Member taken = listed.newOwner() == null ? null : listing(listed.newOwner(), zone);
    return taken != null && taken.newOwner() == null;
  }

  private CatalogZone.@Nullable Member listing(Name catalog, Name zone) {
    Consumed source = catalogs.get(catalog);
    return source == null || source.list == null || !allows(source.settings, zone)
        ? null
        : source.list.members().get(zone);
  }

  private static boolean allows(CatalogConsumer settings, Name zone) {
    return settings.allowNames().stream().anyMatch(zone::isWithin);
  }

  private static PlannedZone member(Name zone, CatalogConsumer settings, Ownership owner) {
    CatalogConsumer.Template template =
        owner.group() == null
            ? settings.members()
            : settings.groups().getOrDefault(owner.group(), settings.members());
    return new PlannedZone(
        new ZoneConfig(zone, template.primaries(), template.settings(), null, null), owner, null);
  }

  private void warn(Name catalog, String warning) {
    List<String> list = warnings.computeIfAbsent(catalog, first -> new ArrayList<>());
    if (list.size() < MAX_WARNINGS) {
      list.add(warning);
    }
  }
}
