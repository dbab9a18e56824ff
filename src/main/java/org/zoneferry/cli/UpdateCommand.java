package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "update",
    description =
        "Add and delete records in one atomic change, deletions first. The zone's file stays as it is.")
final class UpdateCommand extends ZoneCommand {
  @Option(names = "--add", paramLabel = "RECORD", description = "As in a zone file.")
  private List<String> additions = new ArrayList<>();

  @Option(
      names = "--delete",
      paramLabel = "\"NAME [TYPE [DATA]]\"",
      description = "A name, an RRset or one record.")
  private List<String> deletions = new ArrayList<>();

  @Option(
      names = "--if-serial",
      paramLabel = "N",
      description = "Only if this is the served serial.")
  private @Nullable Serial serial;

  @Option(
      names = "--expires",
      paramLabel = "TIME",
      description = "The added records go by themselves after this.")
  private @Nullable Duration lifetime;

  @Option(names = "--dry-run", description = "Only show what would change.")
  private boolean dryRun;

  @Option(names = "--wait", description = "Then wait, for up to 30s, until every secondary has it.")
  private boolean wait;

  @Override
  public Integer call() {
    if (additions.isEmpty() && deletions.isEmpty()) {
      throw wrongUsage("give --add or --delete");
    }
    AdminClient.Request request =
        post()
            .with("if-serial", serial)
            .with("expires", lifetime == null ? null : lifetime.toMillis() + "ms")
            .with("dry-run", dryRun);
    deletions.forEach(text -> request.with("delete", text));
    additions.forEach(text -> request.with("add", text));
    AdminClient.Answer answer = client().ask(request);
    if (dryRun && answer.good()) {
      return show(answer, diff -> DiffCommand.print(diff, out(), err()));
    }
    if (!wait || !answer.good()) {
      return show(answer, this::printOutcome);
    }
    AdminClient.Answer arrival =
        client()
            .ask(
                AdminClient.Request.post("wait")
                    .with("zone", zone)
                    .with("serial", answer.body().path("serial"))
                    .with("strict", true));
    ((ObjectNode) answer.body()).set("wait", arrival.body());
    return show(new AdminClient.Answer(arrival.good(), answer.body()), this::printWithStragglers);
  }

  private void printWithStragglers(JsonNode report) {
    printOutcome(report);
    for (JsonNode secondary : report.at("/wait/behind")) {
      err().println("It has not reached " + StatusCommand.describe(secondary));
    }
  }
}
