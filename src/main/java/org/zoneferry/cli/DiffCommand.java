package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "diff",
    description =
        "Show what differs between two versions. Without serials: what the held version would change, or else what the last one changed.")
final class DiffCommand extends ZoneCommand {
  @Parameters(index = "1", arity = "0..1", paramLabel = "FROM", description = "The earlier serial.")
  private @Nullable Serial from;

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "TO",
      description = "The later serial. Default: the served one.")
  private @Nullable Serial to;

  @Option(names = "--file", description = "How the served zone differs from its file.")
  private boolean file;

  @Override
  public Integer call() {
    if (file && from != null) {
      throw wrongUsage("--file takes no serials");
    }
    return show(
        client().ask(get().with("from", from).with("to", to).with("file", file)),
        diff -> print(diff, out(), err()));
  }

  static void print(JsonNode diff, PrintWriter out, PrintWriter err) {
    diff.path("removed").forEach(line -> out.println("-" + line.asText()));
    diff.path("added").forEach(line -> out.println("+" + line.asText()));
    out.flush();
    err.printf(
        "From serial %s to %s: %s removed, %s added%n",
        diff.path("from"), diff.path("to"), diff.path("removed_count"), diff.path("added_count"));
  }
}
