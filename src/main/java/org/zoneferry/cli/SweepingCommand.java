package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that acts on one zone, or on all that it applies to. */
abstract class SweepingCommand extends RemoteCommand {
  @Parameters(arity = "0..1", paramLabel = "ZONE", description = "The zone's name.")
  @Nullable Name zone;

  @Option(
      names = "--all",
      description = "In place of ZONE: every zone that the command applies to.")
  private boolean all;

  int sweep(AdminClient.Request request) {
    if (all == (zone != null)) {
      throw wrongUsage("give either a ZONE or --all");
    }
    return zone != null
        ? actWithProgress(request.with("zone", zone), zone)
        : show(client().ask(request.with("all", true)), this::print);
  }

  private void print(JsonNode report) {
    report.path("zones").forEach(this::printOutcome);
    int unchanged = report.path("unchanged").asInt();
    out()
        .println(
            "Zones: " + (report.path("zones").size() + unchanged) + "; unchanged: " + unchanged);
  }
}
