package org.zoneferry.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.zoneferry.dns.Name;

/** A configuration together with the zones that commands have added. Its own zones win. */
public final class Roster {
  private final Config own;
  private final Map<Name, String> entries;
  private final Map<Name, AddedZone> served;
  private final Map<Name, String> unusable;

  private Roster(
      Config own,
      Map<Name, String> entries,
      Map<Name, AddedZone> served,
      Map<Name, String> unusable) {
    this.own = own;
    this.entries = entries;
    this.served = served;
    this.unusable = unusable;
  }

  /**
   * {@code entries} has each added zone's {@link AddedZone#entry}. One that is wrong is left out.
   */
  public static Roster of(Config own, Map<Name, String> entries) {
    Map<Name, String> wanted = new TreeMap<>(entries);
    if (!wanted.isEmpty()) {
      own.zones().forEach(zone -> wanted.remove(zone.name()));
    }
    Map<Name, AddedZone> served = new LinkedHashMap<>();
    Map<Name, String> unusable = new TreeMap<>();
    wanted.forEach(
        (name, entry) -> {
          try {
            served.put(name, AddedZone.read(entry, own));
          } catch (ConfigException e) {
            unusable.put(
                name,
                "the added zone %s does not fit the configuration (%s): mend that, or use remove-zone"
                    .formatted(name, String.join("; ", e.problems())));
          }
        });
    return new Roster(own, entries, served, unusable);
  }

  /** The same added zones under another configuration, which must not break one that is served. */
  public Roster under(Config next) throws ConfigException {
    Roster roster = of(next, entries);
    Map<Name, String> broken = new TreeMap<>(roster.unusable);
    broken.keySet().retainAll(served.keySet());
    if (!broken.isEmpty()) {
      throw new ConfigException(List.copyOf(broken.values()));
    }
    return roster;
  }

  /** The configuration must not have the zone. */
  public Roster with(AddedZone zone) {
    Roster roster = without(zone.config().name());
    roster.entries.put(zone.config().name(), zone.entry());
    roster.served.put(zone.config().name(), zone);
    return roster;
  }

  public Roster without(Name zone) {
    Roster roster =
        new Roster(
            own,
            new LinkedHashMap<>(entries),
            new LinkedHashMap<>(served),
            new TreeMap<>(unusable));
    roster.entries.remove(zone);
    roster.served.remove(zone);
    roster.unusable.remove(zone);
    return roster;
  }

  /** The configuration as it would be with the added zones written into it. */
  public Config whole() {
    if (served.isEmpty()) {
      return own;
    }
    List<ZoneConfig> zones = new ArrayList<>(own.zones());
    served.values().forEach(zone -> zones.add(zone.config()));
    return own.withZones(zones, own.written().with(served.values()));
  }

  public boolean wasAdded(Name zone) {
    return entries.containsKey(zone);
  }

  /** Whether a zone is served with the settings that a command gave it. */
  public boolean servesAsAdded(Name zone) {
    return served.containsKey(zone);
  }

  /** Why some added zones are not served. */
  public List<String> faults() {
    return List.copyOf(unusable.values());
  }
}
