package org.zoneferry.config.migrate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Zone;
import org.zoneferry.zonefile.MasterFile;
import org.zoneferry.zonefile.Reading;
import org.zoneferry.zonefile.RecordText;

/** Looks into the files of the primary zones, for what the configuration does not tell. */
final class ZoneFiles {
  private final Path directory;
  private final Notes notes;
  private final Map<Name, Path> files = new HashMap<>();
  private final Map<ZoneDraft, List<Name>> nameServers = new LinkedHashMap<>();

  /** {@code directory} is where the original's relative $INCLUDE paths start. */
  ZoneFiles(Path directory, Notes notes) {
    this.directory = directory;
    this.notes = notes;
  }

  void add(ZoneDraft zone, Path file, boolean wantsSecondaries) {
    if (zone.name().isEmpty()) {
      return;
    }
    Name origin = Name.parse(zone.name());
    files.putIfAbsent(origin, file);
    MasterFile.relativeIncludes(file, origin)
        .forEach((written, found) -> checkInclude(zone, written, found));
    if (wantsSecondaries) {
      read(origin, file).ifPresent(records -> nameServers.put(zone, nameServersOf(records)));
    }
  }

  /** Notes a rule for each zone's NS hosts. Addresses come from these files: nobody is asked. */
  void suggestSecondaries() {
    Map<Name, List<String>> addresses = addresses();
    nameServers.forEach(
        (zone, hosts) -> {
          List<String> known =
              hosts.stream()
                  .flatMap(host -> addresses.getOrDefault(host, List.of()).stream())
                  .distinct()
                  .toList();
          List<String> unknown =
              hosts.stream()
                  .filter(host -> addresses.getOrDefault(host, List.of()).isEmpty())
                  .map(Name::toString)
                  .toList();
          String line = "allow-transfer: " + Yaml.flow(known);
          notes.add(
              zone.place(),
              "zone "
                  + zone.name()
                  + ": to let its NS hosts transfer it, "
                  + (unknown.isEmpty()
                      ? "add " + line
                      : "put the addresses of " + String.join(", ", unknown) + " into " + line));
        });
  }

  private void checkInclude(ZoneDraft zone, Path written, Path found) {
    Path meant = directory.resolve(written).normalize();
    if (Files.exists(meant) && !isSameFile(meant, found)) {
      zone.withhold(
          zone.place(),
          "its $INCLUDE " + written + " would not lead to " + meant + "; write that whole path");
    }
  }

  /** Each zone that holds a host is read once, and not kept. */
  private Map<Name, List<String>> addresses() {
    Map<Name, List<Name>> hostsByZone = new HashMap<>();
    for (Name host : nameServers.values().stream().flatMap(List::stream).distinct().toList()) {
      for (Name above = host; !above.isRoot(); above = above.parent()) {
        hostsByZone.computeIfAbsent(above, unused -> new ArrayList<>()).add(host);
        if (files.containsKey(above)) {
          break;
        }
      }
    }
    Map<Name, List<String>> addresses = new HashMap<>();
    hostsByZone.forEach(
        (origin, hosts) ->
            Optional.ofNullable(files.get(origin))
                .flatMap(file -> read(origin, file))
                .ifPresent(
                    zone -> hosts.forEach(host -> addresses.put(host, addressesOf(host, zone)))));
    return addresses;
  }

  private static List<Name> nameServersOf(Zone zone) {
    return zone.apex().records(Type.NS).stream().map(ns -> Name.copyOf(ns.rdata(), 0)).toList();
  }

  private static List<String> addressesOf(Name host, Zone zone) {
    return Stream.of(Type.A, Type.AAAA)
        .flatMap(type -> zone.records(host, type).stream())
        .map(RecordText::formatData)
        .toList();
  }

  private static Optional<Zone> read(Name origin, Path file) {
    return MasterFile.read(file, origin, MasterFile.Options.DEFAULTS)
            instanceof Reading.Loaded loaded
        ? Optional.of(loaded.zone())
        : Optional.empty();
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException e) {
      return false;
    }
  }
}
