package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.zone.ZoneSearch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "find",
    description =
        "Search all zones for the names that point at a value, or complete a partial name.")
final class FindCommand extends RemoteCommand {
  @Option(names = "--value", paramLabel = "V", description = "An address, or a target name.")
  private @Nullable String value;

  @Option(names = "--prefix", paramLabel = "P", description = "The start of a name.")
  private @Nullable Name prefix;

  @Option(names = "--in", paramLabel = "DOMAIN", description = "The domain to complete it in.")
  private @Nullable Name domain;

  @Option(names = "--type", paramLabel = "TYPE", description = "Only records of this type.")
  private @Nullable String type;

  @Option(
      names = "--best",
      description = "Only the completions that add the fewest labels, then the fewest characters.")
  private boolean best;

  @Override
  public Integer call() {
    if (value != null
        ? prefix != null || domain != null || best
        : prefix == null || domain == null) {
      throw wrongUsage("Give either --value, or --prefix and --in");
    }
    AdminClient.Request request =
        AdminClient.Request.get("find")
            .with("value", value)
            .with("prefix", prefix)
            .with("in", domain)
            .with("type", type)
            .with("best", best);
    return show(
        client().ask(request),
        found -> {
          for (JsonNode match : found.path("matches")) {
            out()
                .println(
                    String.join(
                        "\t",
                        match.path("name").asText(),
                        match.path("ttl").asText(),
                        "IN",
                        match.path("type").asText(),
                        match.path("data").asText()));
          }
          if (found.path("matches").isEmpty()) {
            err().println("Nothing matches.");
          } else if (found.path("truncated").asBoolean()) {
            err().println("The search stopped at " + ZoneSearch.LIMIT + " records; narrow it.");
          }
        });
  }
}
