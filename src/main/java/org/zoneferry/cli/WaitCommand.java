package org.zoneferry.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "wait",
    description = "Wait until every secondary of a zone serves a serial, or a newer one.")
final class WaitCommand extends ZoneCommand {
  @Option(names = "--serial", paramLabel = "N", description = "Default: the served serial.")
  private @Nullable Serial serial;

  @Option(names = "--timeout", paramLabel = "TIME", description = "How long to wait. Default: 30s.")
  private Duration timeout = Duration.ofSeconds(30);

  @Override
  public Integer call() {
    AdminClient client = client();
    long start = System.nanoTime();
    ProgressLine line = new ProgressLine(err(), json);
    boolean strict = serial == null;
    while (true) {
      // Short requests leave room to show progress; the first one fixes the serial.
      AdminClient.Answer answer =
          client.ask(
              post()
                  .with("serial", serial)
                  .with("strict", strict)
                  .with("timeout", timeout.isZero() ? 0 : 1));
      JsonNode state = answer.body();
      serial = new Serial(state.path("serial").asLong());
      Duration waited = Duration.ofNanos(System.nanoTime() - start);
      if (answer.good() || waited.compareTo(timeout) >= 0) {
        line.show("");
        return show(answer, answer.good() ? this::printSuccess : this::printTimeout);
      }
      int all = state.path("secondaries").asInt();
      line.show(
          "%d of %d secondaries have serial %s (%d s)"
              .formatted(all - state.path("behind").size(), all, serial, waited.toSeconds()));
    }
  }

  private void printSuccess(JsonNode state) {
    int count = state.path("secondaries").asInt();
    String who =
        count == 0
            ? "is served here; the zone has no notify targets to wait for"
            : count == 1
                ? "has reached its secondary"
                : "has reached all " + count + " secondaries";
    out().println(state.path("zone").asText() + " serial " + serial + " " + who);
  }

  private void printTimeout(JsonNode state) {
    err()
        .println(
            state.path("zone").asText()
                + " serial "
                + serial
                + " has not arrived everywhere after "
                + timeout.toSeconds()
                + " s:");
    if (!state.hasNonNull("served")
        || !new Serial(state.path("served").asLong()).isAtLeast(requireNonNull(serial))) {
      err().println("  this server itself has serial " + state.path("served").asText("none"));
    }
    state
        .path("behind")
        .forEach(secondary -> err().println("  " + StatusCommand.describe(secondary)));
  }
}
