package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.text.TextFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands for the keys of a zone that the server signs. */
final class KeyCommands {
  private KeyCommands() {}

  @Command(
      name = "keys",
      description = "Show a signed zone's keys, and what their next step waits for.")
  static final class Show extends ZoneCommand {
    @Option(
        names = "--export",
        paramLabel = "FOLDER",
        description = "Write the keys, private parts included, as BIND's key files.")
    private @Nullable Path folder;

    @Override
    public Integer call() {
      return folder != null ? export(folder) : show(client().ask(get()), this::print);
    }

    private void print(JsonNode report) {
      Table table =
          new Table(
              "TAG",
              "ROLE",
              "ALGORITHM",
              "STATE",
              "PUBLISHED",
              "SIGNS KEYS",
              "SIGNS ZONE",
              "CREATED");
      for (JsonNode key : report.path("keys")) {
        table.row(
            Stream.of(
                    "tag",
                    "role",
                    "algorithm",
                    "state",
                    "published",
                    "signs_keys",
                    "signs_zone",
                    "created")
                .map(key::path)
                .map(it -> it.isBoolean() ? (it.asBoolean() ? "yes" : "no") : it.asText())
                .toArray(String[]::new));
      }
      table.print(out());
      out().println(stepOf(report));
      report.path("alarms").forEach(alarm -> out().println("alarm: " + alarm.asText()));
    }

    private int export(Path into) {
      JsonNode files =
          client()
              .ask(AdminClient.Request.post("export-keys").with("zone", zone))
              .body()
              .path("files");
      ObjectNode report = JsonNodeFactory.instance.objectNode();
      ArrayNode written = report.putArray("files");
      try {
        Files.createDirectories(into);
        for (Map.Entry<String, JsonNode> file : files.properties()) {
          Path path = into.resolve(Path.of(file.getKey()).getFileName());
          String text = file.getValue().asText();
          if (!Files.exists(path) || !Files.readString(path).equals(text)) {
            Files.createFile(
                path,
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            Files.writeString(path, text);
          }
          written.add(path.toString());
        }
      } catch (IOException e) {
        throw new CommandFailure(
            "cannot write the keys into "
                + into
                + " ("
                + TextFile.cause(e)
                + "): give a new folder");
      }
      return show(
          new AdminClient.Answer(true, report),
          all -> written.forEach(path -> out().println(path.asText())));
    }
  }

  @Command(name = "ds", description = "Print the DS record to give to a signed zone's parent.")
  static final class Ds extends ZoneCommand {
    @Option(names = "--seen", description = "Say that all of the parent's servers now have it.")
    private boolean seen;

    @Override
    public Integer call() {
      if (seen) {
        return act(AdminClient.Request.post("ds-seen").with("zone", zone));
      }
      JsonNode report = client().ask(get()).body();
      boolean ready = !report.path("ds").isEmpty();
      return show(
          new AdminClient.Answer(ready, report),
          all -> {
            all.path("ds").forEach(ds -> out().println(ds.asText()));
            if (!ready) {
              err().println(zone + " has no DS for the parent now; " + stepOf(all));
            }
          });
    }
  }

  @Command(name = "rollover", description = "Start to replace a signed zone's key.")
  static final class Rollover extends ZoneCommand {
    @Option(names = "--ksk", description = "The key-signing key, or the single key.")
    private boolean ksk;

    @Option(names = "--zsk", description = "The zone-signing key.")
    private boolean zsk;

    @Override
    public Integer call() {
      if (ksk == zsk) {
        throw wrongUsage("give one of --ksk and --zsk");
      }
      return act(post().with("ksk", ksk).with("zsk", zsk));
    }
  }

  @Command(name = "unsign", description = "Start to take a signed zone safely back to unsigned.")
  static final class Unsign extends ZoneCommand {
    @Override
    public Integer call() {
      return act(post());
    }
  }

  static String stepOf(JsonNode signing) {
    return "keys: "
        + signing.path("step").asText()
        + (signing.hasNonNull("waiting")
            ? ", waiting for " + signing.path("waiting").asText()
            : "");
  }
}
