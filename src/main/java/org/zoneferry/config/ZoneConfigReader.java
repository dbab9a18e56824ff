package org.zoneferry.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/** Reads the entries of {@code zones}. */
final class ZoneConfigReader {
  /**
   * All of a zone but its name and its file.
   *
   * @param source null if the zone has a file
   * @param written the first entry that had this shape
   */
  private record Shape(
      @Nullable ZoneSource source,
      boolean autoSerial,
      ZoneSettings settings,
      @Nullable CatalogConsumer catalog,
      ZoneConfig.@Nullable Membership membership,
      Setting.Mapping written) {}

  record Result(List<ZoneConfig> zones, WrittenConfig written) {}

  private final Problems problems;
  private final ProfileReader profiles;
  private final Profile defaults;
  private final CatalogReader catalogs;
  private final SettingsPool pool;
  private final Map<String, Shape> shapes = new HashMap<>();
  private final StringBuilder fingerprint = new StringBuilder();
  private final List<ZoneConfig> zones = new ArrayList<>();
  private final List<Setting.Mapping> written = new ArrayList<>();
  private final Map<Name, Setting> places = new HashMap<>();

  private ZoneConfigReader(SettingGroup top, KeyRing keys, Set<Name> producers, SettingsPool pool) {
    this.pool = pool;
    problems = top.problems();
    profiles =
        new ProfileReader(
            new PeerReader(keys, problems), new AccessReader(keys, problems), producers);
    defaults = profiles.read(top.section("defaults", Keys.DEFAULTS), Profile.BUILT_IN);
    catalogs = new CatalogReader(profiles, pool, defaults);
  }

  static Result read(SettingGroup top, List<Setting> entries, KeyRing keys) {
    Set<Name> producers = producers(entries);
    ZoneConfigReader reader = new ZoneConfigReader(top, keys, producers, new SettingsPool());
    List<SettingGroup> patterns = new ArrayList<>();
    for (Setting entry : entries) {
      if (!(entry instanceof Setting.Mapping mapping)) {
        top.problems()
            .error(entry, "a zone must be a mapping with a name, and a file or primaries");
      } else if (mapping.get("files") != null) {
        patterns.add(new SettingGroup(mapping, top.problems()));
      } else {
        reader.readNamed(new SettingGroup(mapping, top.problems()));
      }
    }
    if (!patterns.isEmpty()) {
      Set<Name> named = new HashSet<>(reader.places.keySet());
      patterns.forEach(pattern -> reader.readPattern(pattern, named));
    }
    return new Result(
        List.copyOf(reader.zones),
        new WrittenConfig(top.node(), keys, producers, reader.pool, reader.written));
  }

  static List<ZoneConfig> readOne(
      SettingGroup top,
      Setting.Mapping entry,
      KeyRing keys,
      Set<Name> producers,
      SettingsPool pool) {
    ZoneConfigReader reader = new ZoneConfigReader(top, keys, producers, pool);
    reader.readNamed(new SettingGroup(entry, top.problems()));
    return reader.zones;
  }

  static void refuseGenerate(SettingGroup section, Profile profile) {
    if (section.has("zonemd") && profile.zonemd() == ZoneSettings.Zonemd.GENERATE) {
      section.error("zonemd", "zonemd: generate is only for a zone with a file");
    }
  }

  private static Set<Name> producers(List<Setting> entries) {
    Set<Name> producers = new HashSet<>();
    for (Setting entry : entries) {
      if (entry instanceof Setting.Mapping zone && CatalogReader.isProducer(zone)) {
        producers.add(new SettingGroup(zone, new Problems()).get("name", Values::name, Name.ROOT));
      }
    }
    return producers;
  }

  private void readNamed(SettingGroup zone) {
    Shape shape = sharedShape(zone);
    Name name = zone.require("name", Values::zoneName);
    Path file = zone.find("file", Values::path);
    if (name != null) {
      add(zone, name, file, shape);
    }
  }

  private void readPattern(SettingGroup zone, Set<Name> named) {
    for (String key : List.of("name", "file", "catalog")) {
      if (zone.has(key)) {
        zone.error(key, key + " cannot be used together with files");
      }
    }
    Shape shape = sharedShape(zone);
    Map<Path, Name> files = zone.get("files", node -> Folders.zoneFiles(node, problems), Map.of());
    files.forEach(
        (file, name) -> {
          if (!named.contains(name)) {
            add(zone, name, file, shape);
          }
        });
  }

  private void add(SettingGroup zone, Name name, @Nullable Path file, Shape shape) {
    Setting first = places.putIfAbsent(name, zone.node());
    if (first != null) {
      zone.error(
          "name",
          "the zone " + name + " is already defined at " + first.file() + ":" + first.line());
    }
    if (shape.membership != null && shape.membership.catalog().equals(name)) {
      zone.error("member-of", "a catalog zone cannot be a member of itself");
    }
    ZoneSource source = file == null ? shape.source : new ZoneSource.File(file, shape.autoSerial);
    if (source != null) {
      zones.add(new ZoneConfig(name, source, shape.settings, shape.catalog, shape.membership));
      written.add(shape.written);
    }
  }

  /** Large configurations repeat a few shapes, so each valid one is read only once. */
  private Shape sharedShape(SettingGroup zone) {
    fingerprint.setLength(0);
    fingerprint.append(zone.node().file()).append('\0');
    for (Setting.Entry entry : zone.node().entries()) {
      entry.key().fingerprint(fingerprint);
      if (!entry.key().text().equals("name") && !entry.key().text().equals("file")) {
        entry.value().fingerprint(fingerprint);
      }
    }
    String key = fingerprint.toString();
    Shape shape = shapes.get(key);
    if (shape == null) {
      int errors = problems.errorCount();
      shape = shape(SettingGroup.of("a zone", zone.node(), Keys.ZONE, problems));
      if (problems.errorCount() == errors) {
        shapes.put(key, shape);
      }
    }
    return shape;
  }

  private Shape shape(SettingGroup zone) {
    Profile profile = profiles.read(zone, defaults);
    boolean hasFile = zone.has("file") || zone.has("files");
    if (!hasFile) {
      refuseGenerate(zone, profile);
      if (zone.has("serial")) {
        zone.error("serial", "serial is only for a zone with a file");
      }
    }
    boolean updated = !profile.contacts().allowUpdate().isEmpty();
    if (updated && hasFile && zone.has("serial") && !profile.autoSerial()) {
      zone.error("serial", "allow-update raises the serial, so serial cannot be file");
    }
    if (profile.sign() != null && hasFile && zone.has("serial") && !profile.autoSerial()) {
      zone.error("serial", "sign raises the serial, so serial cannot be file");
    }
    return new Shape(
        source(zone, profile, hasFile),
        profile.autoSerial() || updated || profile.sign() != null,
        pool.settings(profile, hasFile),
        catalogs.read(zone, profile),
        membership(zone, profile.listing()),
        zone.node());
  }

  private @Nullable ZoneSource source(SettingGroup zone, Profile profile, boolean hasFile) {
    boolean hasPrimaries = !zone.items("primaries").isEmpty();
    if (CatalogReader.isProducer(zone.node())) {
      if (hasFile || hasPrimaries) {
        zone.error(
            "catalog",
            "the server writes a produced catalog zone, so it has no file and no primaries");
      }
      return new ZoneSource.ProducedCatalog();
    }
    if (hasFile && hasPrimaries) {
      zone.error(
          "primaries",
          "a zone has a file or primaries, not both; copies of secondary zones are kept in state-dir");
    } else if (!hasFile && !hasPrimaries && profile.contacts().primaries().isEmpty()) {
      zone.error("primaries", "a zone needs a file or primaries");
    }
    return hasFile ? null : pool.primaries(profile);
  }

  private static ZoneConfig.@Nullable Membership membership(
      SettingGroup zone, Profile.Listing listing) {
    Name catalog = zone.has("catalog") && !zone.has("member-of") ? null : listing.catalog();
    if (catalog == null) {
      for (String key : List.of("member-group", "member-moved-from")) {
        if (!zone.items(key).isEmpty() && zone.items("member-of").isEmpty()) {
          zone.error(key, key + " needs member-of");
        }
      }
      return null;
    }
    if (catalog.equals(listing.movedFrom())) {
      zone.error("member-moved-from", "member-moved-from and member-of name the same catalog zone");
    }
    return new ZoneConfig.Membership(catalog, listing.group(), listing.movedFrom());
  }
}
