package org.zoneferry.config;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** A zone that a command added, read as if it stood in the {@code zones} of a configuration. */
public final class AddedZone {
  private final String entry;
  private final ZoneConfig config;
  private final Setting.Mapping written;
  private final List<String> warnings;

  private AddedZone(
      String entry, ZoneConfig config, Setting.Mapping written, List<String> warnings) {
    this.entry = entry;
    this.config = config;
    this.written = written;
    this.warnings = warnings;
  }

  public static AddedZone of(ZoneRequest request, Config under) throws ConfigException {
    return read(request.toEntry(), under);
  }

  /** Reads what {@link #entry} gave. Relative paths start at the configuration's folder. */
  public static AddedZone read(String entry, Config under) throws ConfigException {
    Path place = under.file().resolveSibling("(added zone)");
    if (!(JsonTree.parse(place, entry) instanceof Setting.Mapping zone)) {
      throw new ConfigException(List.of("the settings are malformed, or nested too deeply"));
    }
    if (zone.get("files") != null || CatalogReader.isProducer(zone)) {
      throw new ConfigException(
          List.of("files and catalog: producer can be set only in the configuration"));
    }
    Problems problems = new Problems();
    List<ZoneConfig> read = under.written().readFurther(zone, problems);
    try {
      problems.throwIfAny();
    } catch (ConfigException e) {
      throw withoutPlaces(e, place);
    }
    List<String> own =
        problems.warnings().stream().filter(line -> line.startsWith(place.toString())).toList();
    return new AddedZone(entry, read.get(0), zone, withoutPlaces(own, place));
  }

  /** The zone's own settings, as one line of JSON. */
  public String entry() {
    return entry;
  }

  public ZoneConfig config() {
    return config;
  }

  public List<String> warnings() {
    return warnings;
  }

  Setting.Mapping written() {
    return written;
  }

  /** A command has no file and line to point at. */
  static ConfigException withoutPlaces(ConfigException refusal, Path place) {
    return new ConfigException(withoutPlaces(refusal.problems(), place));
  }

  private static List<String> withoutPlaces(List<String> lines, Path place) {
    String prefix = "^" + Pattern.quote(place.toString()) + "(:\\d+)?: ";
    return lines.stream()
        .map(line -> line.replaceFirst(prefix, "").replace(" on line 1", ""))
        .toList();
  }
}
