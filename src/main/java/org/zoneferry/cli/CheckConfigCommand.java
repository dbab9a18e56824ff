package org.zoneferry.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.zoneferry.config.Config;
import org.zoneferry.config.ConfigException;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.config.Limits;
import org.zoneferry.config.ResolverSettings;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.resolver.RootData;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zonefile.Diagnostic;
import org.zoneferry.zonefile.MasterFile;
import org.zoneferry.zonefile.Reading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "check-config", description = "Validate a configuration without starting.")
final class CheckConfigCommand extends BaseCommand {
  @Mixin private final ConfigOption option = new ConfigOption();

  @Option(names = "--zones", description = "Also read the zone files, as check-zone does.")
  private boolean readZones;

  @Override
  public Integer call() {
    List<String> errors = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    int zones = 0;
    try {
      Config config = ConfigReader.read(option.path());
      zones = config.zones().size();
      warnings.addAll(config.warnings());
      for (ZoneConfig zone : config.zones()) {
        if (zone.source() instanceof ZoneSource.File file) {
          if (readZones) {
            read(zone.name(), file.path(), config.limits(), errors, warnings);
          } else if (!Files.isReadable(file.path())) {
            warnings.add(zone.name() + " cannot read its file " + file.path());
          }
        }
      }
      ResolverSettings resolver = config.resolver();
      if (resolver != null) {
        read(resolver, errors);
      }
    } catch (ConfigException e) {
      errors = e.problems();
    }
    if (json) {
      printJson(
          new TreeMap<>(
              Map.of(
                  "valid",
                  errors.isEmpty(),
                  "zones",
                  zones,
                  "errors",
                  errors,
                  "warnings",
                  warnings)));
    } else {
      warnings.forEach(warning -> err().println("warning: " + warning));
      errors.forEach(err()::println);
      if (errors.isEmpty()) {
        out().println(option.path() + " is valid: " + zones + (zones == 1 ? " zone" : " zones"));
      }
    }
    return errors.isEmpty() ? 0 : 1;
  }

  private static void read(
      Name zone, Path file, Limits limits, List<String> errors, List<String> warnings) {
    MasterFile.Options options =
        new MasterFile.Options(
            new SizeLimit(limits.zoneRecords(), limits.zoneSize()),
            limits.includeDepth(),
            limits.generateRange());
    Reading reading = MasterFile.read(file, zone, options);
    if (reading instanceof Reading.Loaded loaded) {
      list(zone, loaded.warnings(), warnings);
      list(zone, MasterFile.lint(file, zone, options, loaded.zone()), warnings);
    } else if (reading instanceof Reading.Rejected rejected) {
      list(zone, rejected.warnings(), warnings);
      list(zone, rejected.errors(), errors);
    } else if (reading instanceof Reading.Unsettled unsettled) {
      errors.add(unsettled.file() + " changed while it was being read: try again");
    }
  }

  /** A file that cannot be opened has its warning already: it may be on another machine. */
  private static void read(ResolverSettings resolver, List<String> errors) {
    try {
      if (Stream.of(resolver.bootFile(), resolver.trustAnchor())
          .allMatch(file -> file == null || Files.isReadable(file))) {
        RootData.read(resolver);
      }
    } catch (IOException e) {
      errors.add(String.valueOf(e.getMessage()));
    }
  }

  /** Several zones may share a file, so each line names its zone. */
  private static void list(Name zone, List<Diagnostic> diagnostics, List<String> lines) {
    diagnostics.forEach(diagnostic -> lines.add(diagnostic + " (zone " + zone + ")"));
  }
}
