package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that asks the running server, and prints its answer as JSON or for people. */
abstract class RemoteCommand extends BaseCommand {
  @Mixin private final ConfigOption config = new ConfigOption();

  @Option(
      names = "--state-dir",
      paramLabel = "FOLDER",
      description = "Find the server by its state directory, without reading the configuration.")
  private @Nullable Path stateDir;

  AdminClient client() {
    Path folder = stateDir != null ? stateDir : Main.givenFirst(spec, "--state-dir");
    return new AdminClient(
        folder != null
            ? ServerLocation.ofStateDir(folder)
            : ServerLocation.ofConfig(config.path()));
  }

  /** Returns the exit code. */
  int show(AdminClient.Answer answer, Consumer<JsonNode> forPeople) {
    if (json) {
      out().println(answer.body());
    } else {
      forPeople.accept(answer.body());
    }
    return answer.good() ? 0 : 1;
  }

  /** Runs a command that acts on one zone. */
  int act(AdminClient.Request request) {
    return show(client().ask(request), this::printOutcome);
  }

  /** As {@link #act}, and on a terminal shows meanwhile what the zone is doing. */
  int actWithProgress(AdminClient.Request request, Name zone) {
    ProgressLine line = new ProgressLine(err(), json);
    AdminClient client = client();
    AdminClient.Request status = AdminClient.Request.get("status").with("zone", zone);
    return show(
        line.during(
            () -> client.ask(request), () -> StatusCommand.activityIn(client.ask(status).body())),
        this::printOutcome);
  }

  void printOutcome(JsonNode report) {
    String outcome = report.path("outcome").asText();
    boolean good = outcome.equals("done") || outcome.equals("unchanged");
    (good ? out() : err())
        .println(
            report.path("zone").asText()
                + " "
                + (outcome.equals("failed") ? "failed: " : "")
                + report.path("message").asText());
  }
}
