package org.zoneferry.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "add-zone",
    description = "Add a zone to the running server. It lasts until remove-zone.")
@SuppressWarnings("NullAway.Init") // picocli sets the annotated fields
final class AddZoneCommand extends RemoteCommand {
  @Parameters(index = "0", paramLabel = "ZONE", description = "The zone's name.")
  private String zone;

  @Option(
      names = "--primary",
      arity = "1..*",
      paramLabel = "ADDRESS",
      description = "The primaries, which make it a secondary zone.")
  private List<String> primaries = new ArrayList<>();

  @Option(names = "--key", paramLabel = "KEY", description = "The TSIG key for those primaries.")
  private @Nullable String key;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description = "The master file, which makes it a primary zone.")
  private @Nullable Path file;

  @Option(
      names = "--set",
      arity = "1..*",
      paramLabel = "KEY=VALUE",
      description = "Zone settings, as in notify=192.0.2.7 or guard.max-shrink=30%%.")
  private List<String> settings = new ArrayList<>();

  @Override
  public Integer call() {
    if (file != null && !primaries.isEmpty()) {
      throw wrongUsage("give --primary or --file, not both");
    }
    // A file that is not here is looked for beside the configuration, as one named there would be.
    Path source = file != null && Files.exists(file) ? file.toAbsolutePath().normalize() : file;
    AdminClient.Request request =
        AdminClient.Request.post("add-zone")
            .with("zone", zone)
            .with("key", key)
            .with("file", source);
    primaries.forEach(primary -> request.with("primary", primary));
    settings.forEach(setting -> request.with("set", setting));
    return show(
        client().ask(request),
        report -> {
          report.path("warnings").forEach(warning -> err().println("warning: " + warning.asText()));
          printOutcome(report);
        });
  }
}
