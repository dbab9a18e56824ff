package org.zoneferry.cli;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.zoneferry.config.Config;
import org.zoneferry.config.ConfigException;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "check-config", description = "Validate a configuration without starting.")
final class CheckConfigCommand extends BaseCommand {
  @Mixin private final ConfigOption option = new ConfigOption();

  @Override
  public Integer call() {
    List<String> errors = List.of();
    List<String> warnings = new ArrayList<>();
    int zones = 0;
    try {
      Config config = ConfigReader.read(option.path());
      zones = config.zones().size();
      warnings.addAll(config.warnings());
      for (ZoneConfig zone : config.zones()) {
        if (zone.source() instanceof ZoneSource.File file && !Files.isReadable(file.path())) {
          warnings.add(zone.name() + " cannot read its file " + file.path());
        }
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
}
