package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reload",
    description = "Read the configuration and changed zone files again, or one zone's file.")
final class ReloadCommand extends RemoteCommand {
  @Parameters(arity = "0..1", paramLabel = "ZONE", description = "Only this zone's file.")
  private @Nullable Name zone;

  @Option(names = "--force", description = "Publish the zone's file under the next serial.")
  private boolean force;

  @Option(
      names = "--discard-updates",
      description = "Go back to the zone's file, without the dynamic updates.")
  private boolean discardUpdates;

  @Override
  public Integer call() {
    if ((force || discardUpdates) && zone == null) {
      throw wrongUsage((force ? "--force" : "--discard-updates") + " needs a ZONE");
    }
    AdminClient.Request request =
        AdminClient.Request.post("reload")
            .with("zone", zone)
            .with("force", force)
            .with("discard-updates", discardUpdates);
    return zone != null ? act(request) : show(client().ask(request), this::print);
  }

  private void print(JsonNode report) {
    if (report.hasNonNull("error")) {
      err().println(report.path("error").asText());
      err().println("Nothing was changed.");
      return;
    }
    report.path("warnings").forEach(warning -> err().println("warning: " + warning.asText()));
    report.path("zones").forEach(this::printOutcome);
    out()
        .println(
            "Reloaded the configuration; primary zones unchanged: " + report.path("unchanged"));
    report
        .path("restart_needed")
        .forEach(
            setting -> out().println("The change to " + setting.asText() + " needs a restart."));
  }
}
