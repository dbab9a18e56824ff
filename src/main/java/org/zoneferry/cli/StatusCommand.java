package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "status", description = "Show each zone's state, and why it is behind if it is.")
final class StatusCommand extends RemoteCommand {
  private static final String UNKNOWN = "-";

  @Parameters(arity = "0..1", paramLabel = "ZONE", description = "One zone, in detail.")
  private @Nullable Name zone;

  @Option(
      names = "--state",
      paramLabel = "STATE",
      description =
          "List only the zones that are ok, stale, empty, expired, held, paused or lagging.")
  private @Nullable String state;

  @Option(names = "--check", description = "Exit 1 unless every zone is ok.")
  private boolean check;

  @Option(
      names = "--keys",
      description = "In place of the zones, when each TSIG key was last used.")
  private boolean keys;

  @Override
  public Integer call() {
    AdminClient.Answer answer =
        client().ask(AdminClient.Request.get("status").with("zone", zone).with("state", state));
    show(answer, keys ? this::printKeys : this::print);
    JsonNode counts = answer.body().path("counts");
    return check && counts.path("ok").asInt() != counts.path("zones").asInt() ? 1 : 0;
  }

  /** One secondary, in a line. */
  static String describe(JsonNode secondary) {
    String state = "not probed yet";
    if (secondary.path("in_sync").asBoolean()) {
      state = "in sync at serial " + secondary.path("serial").asText();
    } else if (secondary.hasNonNull("in_sync")) {
      long lag = secondary.path("lag_seconds").asLong();
      state =
          (secondary.hasNonNull("serial")
                  ? "at serial " + secondary.path("serial").asText()
                  : "serial unknown")
              + (lag > 0 ? ", " + span(lag) + " behind" : "");
    }
    return secondary.path("address").asText() + " " + state + errorOf(secondary);
  }

  /** What the first zone of a status is doing, in a line; empty if nothing. */
  static String activityIn(JsonNode status) {
    return activity(status.path("zones").path(0), Instant.parse(status.path("now").asText()));
  }

  private static String activity(JsonNode row, Instant now) {
    JsonNode transfer = row.path("transfer");
    if (!transfer.isObject()) {
      return row.path("activity").asText("");
    }
    long seconds =
        Duration.between(Instant.parse(transfer.path("started").asText()), now).toSeconds();
    return "%s: %s records, %s bytes in %s"
        .formatted(
            row.path("activity").asText(),
            transfer.path("records"),
            transfer.path("bytes"),
            span(Math.max(0, seconds)));
  }

  private void printKeys(JsonNode status) {
    Instant now = Instant.parse(status.path("now").asText());
    Table table = new Table("KEY", "LAST USED", "BY");
    for (JsonNode key : status.path("keys")) {
      table.row(
          key.path("name").asText(),
          relative(key.path("last_used"), now),
          key.path("client").asText(UNKNOWN));
    }
    table.print(out());
    err()
        .println(
            "Uses are known since the server started, "
                + relative(status.path("started"), now)
                + ".");
  }

  private void print(JsonNode status) {
    Instant now = Instant.parse(status.path("now").asText());
    Table table =
        new Table(
            "ZONE",
            "ROLE",
            "STATE",
            "SERIAL",
            "RECORDS",
            "CHECKED",
            "NEXT",
            "EXPIRES",
            "SECONDARIES");
    for (JsonNode row : status.path("zones")) {
      table.row(
          row.path("name").asText(),
          row.path("role").asText(),
          row.path("state").asText(),
          row.path("serial").asText(UNKNOWN),
          row.path("records").asText(UNKNOWN),
          relative(row.path("last_refresh"), now),
          relative(row.path("next_refresh"), now),
          relative(row.path("expires"), now),
          inSync(row.path("secondaries")));
      addNotes(table, row, now);
    }
    table.print(out());
    status.path("faults").forEach(fault -> err().println("local fault: " + fault.asText()));
    if (status.hasNonNull("config_error")) {
      err().println("The last reload was refused: " + status.path("config_error").asText());
    }
    status
        .path("restart_needed")
        .forEach(
            setting -> err().println("The change to " + setting.asText() + " needs a restart."));
  }

  /** The whole table shows only what is wrong; one zone shows all there is. */
  private void addNotes(Table table, JsonNode row, Instant now) {
    if (row.hasNonNull("activity")) {
      table.note(activity(row, now));
    }
    if (row.hasNonNull("unicode_name")) {
      table.note("in Unicode: " + row.path("unicode_name").asText());
    }
    if (row.hasNonNull("error")) {
      table.note("error: " + row.path("error").asText());
    }
    if (row.hasNonNull("signing")
        && (zone != null || !row.at("/signing/step").asText().equals("steady"))) {
      table.note(KeyCommands.stepOf(row.path("signing")));
    }
    row.path("warnings").forEach(warning -> table.note("warning: " + warning.asText()));
    for (JsonNode primary : row.path("primaries")) {
      if (zone != null || (primary.hasNonNull("error") && !row.hasNonNull("error"))) {
        table.note(
            "primary "
                + primary.path("address").asText()
                + (primary.hasNonNull("serial")
                    ? " at serial " + primary.path("serial").asText()
                    : "")
                + errorOf(primary));
      }
    }
    for (JsonNode secondary : row.path("secondaries")) {
      if (zone != null
          || secondary.hasNonNull("error")
          || !secondary.path("in_sync").asBoolean(true)) {
        table.note("secondary " + describe(secondary));
      }
    }
    JsonNode transfer = row.path("last_transfer");
    if (zone != null && transfer.isObject()) {
      table.note(
          "last transfer: %s from %s %s, %s records, %s bytes, %s ms"
              .formatted(
                  transfer.path("type").asText(),
                  transfer.path("from").asText(),
                  relative(transfer.path("at"), now),
                  transfer.path("records"),
                  transfer.path("bytes"),
                  transfer.path("millis")));
    }
    JsonNode refused = row.path("last_refused");
    if (zone != null && refused.isObject()) {
      table.note(
          "refused %s from %s %s: %s"
              .formatted(
                  refused.path("request").asText(),
                  refused.path("from").asText(),
                  relative(refused.path("at"), now),
                  refused.path("reason").asText()));
    }
  }

  private static String errorOf(JsonNode peer) {
    String quirks =
        String.join(", ", peer.path("quirks").valueStream().map(JsonNode::asText).toList());
    return (quirks.isEmpty() ? "" : " (" + quirks + ")")
        + (peer.hasNonNull("error") ? ": " + peer.path("error").asText() : "");
  }

  private static String inSync(JsonNode secondaries) {
    long current =
        secondaries
            .valueStream()
            .filter(secondary -> secondary.path("in_sync").asBoolean())
            .count();
    return secondaries.isEmpty() ? UNKNOWN : current + "/" + secondaries.size() + " in sync";
  }

  private static String relative(JsonNode time, Instant now) {
    if (!time.isTextual()) {
      return UNKNOWN;
    }
    long seconds = Duration.between(now, Instant.parse(time.asText())).toSeconds();
    return seconds == 0 ? "now" : seconds > 0 ? "in " + span(seconds) : span(-seconds) + " ago";
  }

  private static String span(long seconds) {
    Duration time = Duration.ofSeconds(seconds);
    if (time.toDays() >= 2) {
      return time.toDays() + "d";
    }
    if (time.toHours() >= 2) {
      return time.toHours() + "h";
    }
    return time.toMinutes() >= 2 ? time.toMinutes() + "m" : seconds + "s";
  }
}
