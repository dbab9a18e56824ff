package org.zoneferry.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.zone.Zone;
import org.zoneferry.zonefile.Diagnostic;
import org.zoneferry.zonefile.MasterFile;
import org.zoneferry.zonefile.MasterFileWriter;
import org.zoneferry.zonefile.Reading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check-zone", description = "Validate a master file, listing every error.")
@SuppressWarnings("NullAway.Init") // picocli sets the annotated fields
final class CheckZoneCommand extends BaseCommand {
  @Parameters(index = "0", paramLabel = "ORIGIN", description = "The zone's name.")
  private Name origin;

  @Parameters(index = "1", paramLabel = "FILE", description = "The master file.")
  private Path file;

  @Option(names = "--print", description = "Print the records, one a line, in canonical order.")
  private boolean print;

  @Override
  public Integer call() throws IOException {
    Reading reading = MasterFile.read(file, origin, MasterFile.Options.DEFAULTS);
    if (reading instanceof Reading.Loaded loaded) {
      List<Diagnostic> warnings = new ArrayList<>(loaded.warnings());
      warnings.addAll(MasterFile.lint(file, origin, MasterFile.Options.DEFAULTS, loaded.zone()));
      report(loaded.zone(), List.of(), warnings);
      return 0;
    }
    if (reading instanceof Reading.Rejected rejected) {
      report(null, rejected.errors(), rejected.warnings());
      return 1;
    }
    throw new CommandFailure(
        ((Reading.Unsettled) reading).file() + " changed while it was being read: try again");
  }

  private void report(@Nullable Zone zone, List<Diagnostic> errors, List<Diagnostic> warnings)
      throws IOException {
    if (json) {
      printJson(asJson(zone, errors, warnings));
      return;
    }
    warnings.forEach(warning -> show("warning", warning));
    errors.forEach(error -> show("error", error));
    if (zone == null) {
      err()
          .println(
              origin
                  + " does not load: "
                  + errors.size()
                  + (errors.size() == 1 ? " error" : " errors"));
    } else if (print) {
      MasterFileWriter.write(zone, out());
    } else {
      out()
          .println(
              origin
                  + " is valid: serial "
                  + zone.serial()
                  + ", "
                  + zone.recordCount()
                  + " records");
    }
  }

  private void show(String severity, Diagnostic diagnostic) {
    err()
        .println(
            new Diagnostic(
                diagnostic.file(), diagnostic.line(), severity + ": " + diagnostic.cause(), ""));
    if (!diagnostic.sourceLine().isEmpty()) {
      err().println("    " + diagnostic.sourceLine());
    }
  }

  private Map<String, Object> asJson(
      @Nullable Zone zone, List<Diagnostic> errors, List<Diagnostic> warnings) throws IOException {
    Map<String, Object> result =
        new TreeMap<>(
            Map.of(
                "zone",
                origin.toString(),
                "valid",
                zone != null,
                "errors",
                asJson(errors),
                "warnings",
                asJson(warnings)));
    if (zone != null) {
      result.put("serial", zone.serial().value());
      result.put("records", zone.recordCount());
    }
    if (zone != null && print) {
      StringBuilder text = new StringBuilder();
      MasterFileWriter.write(zone, text);
      result.put("lines", text.toString().lines().toList());
    }
    return result;
  }

  private static List<Map<String, Object>> asJson(List<Diagnostic> diagnostics) {
    return diagnostics.stream()
        .<Map<String, Object>>map(
            one ->
                new TreeMap<>(
                    Map.of(
                        "file",
                        one.file().toString(),
                        "line",
                        one.line(),
                        "cause",
                        one.cause(),
                        "text",
                        one.sourceLine())))
        .toList();
  }
}
