package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "stats", description = "Show who is asking, and for what.")
final class StatsCommand extends RemoteCommand {
  private static final int USUAL_TOP = 10;

  @Option(
      names = "--top",
      paramLabel = "N",
      description =
          "Only the N busiest zones and clients. Default: 10; in JSON, all zones and 20 clients.")
  private @Nullable Integer top;

  @Override
  public Integer call() {
    Integer most = top == null && !json ? Integer.valueOf(USUAL_TOP) : top;
    return show(client().ask(AdminClient.Request.get("stats").with("top", most)), this::print);
  }

  private void print(JsonNode stats) {
    out()
        .println(
            "Requests since " + stats.path("started").asText() + ": " + stats.path("requests"));
    printLoss(stats.path("rate_limited"), "responses were dropped or slipped by the rate limit");
    printLoss(stats.path("udp_drops"), "datagrams were dropped by the kernel");
    printLoss(stats.path("dnstap_drops"), "dnstap events were dropped");
    printCounts(stats.path("transports"), "TRANSPORT", "REQUESTS");
    printCounts(stats.path("types"), "TYPE", "QUERIES");
    printCounts(stats.path("rcodes"), "RCODE", "RESPONSES");
    printCounts(stats.path("zones"), "ZONE", "QUERIES");
    printCounts(stats.path("clients"), "CLIENT", "RECENT REQUESTS");
  }

  private void printLoss(JsonNode count, String what) {
    if (count.asLong() > 0) {
      out().println(count + " " + what);
    }
  }

  private void printCounts(JsonNode counts, String what, String unit) {
    if (!counts.isEmpty()) {
      Table table = new Table(what, unit);
      counts
          .properties()
          .forEach(
              count ->
                  table.row(
                      count.getKey(),
                      String.format(Locale.ROOT, "%,d", count.getValue().asLong())));
      out().println();
      table.print(out());
    }
  }
}
