package org.zoneferry.config;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.zoneferry.dns.Name;

/**
 * What is kept of a configuration's text: enough to show it, and to read further zones under it.
 */
public final class WrittenConfig {
  private final Setting.Mapping top;
  private final KeyRing keys;
  private final Set<Name> producers;
  private final SettingsPool pool;
  private final List<Setting.Mapping> zones;

  /**
   * {@code zones} follows {@link Config#zones}; those that differ only in name and file share one.
   */
  WrittenConfig(
      Setting.Mapping top,
      KeyRing keys,
      Set<Name> producers,
      SettingsPool pool,
      List<Setting.Mapping> zones) {
    List<Setting.Entry> kept = new ArrayList<>(top.entries());
    kept.removeIf(entry -> entry.key().text().equals("zones"));
    this.top = new Setting.Mapping(top.file(), top.line(), kept);
    this.keys = keys;
    this.producers = producers;
    this.pool = pool;
    this.zones = zones;
  }

  /** The main file, without its zones. */
  Setting.Mapping top() {
    return top;
  }

  List<Setting.Mapping> zones() {
    return zones;
  }

  /** The result is empty only if a problem was noted. */
  synchronized List<ZoneConfig> readFurther(Setting.Mapping zone, Problems problems) {
    return ZoneConfigReader.readOne(new SettingGroup(top, problems), zone, keys, producers, pool);
  }

  WrittenConfig with(Collection<AddedZone> added) {
    List<Setting.Mapping> all = new ArrayList<>(zones);
    added.forEach(zone -> all.add(zone.written()));
    return new WrittenConfig(top, keys, producers, pool, all);
  }
}
