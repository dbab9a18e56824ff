package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that use the running server's resolver. */
@SuppressWarnings("NullAway.Init") // picocli sets the annotated fields
final class ResolverCommands {
  private ResolverCommands() {}

  @Command(name = "resolve", description = "Look up a name, and say whether the answer is proven.")
  static final class Resolve extends RemoteCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The name to look up.")
    private Name name;

    @Parameters(
        index = "1",
        arity = "0..1",
        paramLabel = "TYPE",
        description = "The type; A if absent.")
    private @Nullable String type;

    @Option(
        names = "--trace",
        description = "Start from the root, and show each server that is asked.")
    private boolean trace;

    @Override
    public Integer call() {
      JsonNode found =
          client()
              .ask(
                  AdminClient.Request.get("resolve")
                      .with("name", name)
                      .with("type", type)
                      .with("trace", trace))
              .body();
      boolean good = found.path("reason").isNull();
      return show(
          new AdminClient.Answer(good, found),
          body -> {
            body.path("trace").forEach(line -> out().println("; " + line.asText()));
            body.path("records").forEach(line -> out().println(line.asText()));
            String proof = body.path("proven").asBoolean() ? ", proven by DNSSEC" : ", not proven";
            out()
                .println(
                    "; "
                        + body.path("rcode").asText()
                        + (good ? proof : ": " + body.path("reason").asText()));
          });
    }
  }

  @Command(
      name = "check-delegation",
      description = "Check that the world reaches a zone's servers, and that they agree.")
  static final class CheckDelegation extends RemoteCommand {
    @Parameters(paramLabel = "ZONE", description = "Any zone, served here or not.")
    private Name zone;

    @Override
    public Integer call() {
      JsonNode report =
          client().ask(AdminClient.Request.get("check-delegation").with("zone", zone)).body();
      boolean sound = report.path("faults").isEmpty();
      return show(
          new AdminClient.Answer(sound, report),
          body -> {
            body.path("faults").forEach(line -> out().println("fault: " + line.asText()));
            body.path("advice").forEach(line -> out().println("advice: " + line.asText()));
            if (sound) {
              out()
                  .println(
                      zone
                          + " is soundly delegated; addresses asked: "
                          + body.path("servers").size());
            }
          });
    }
  }

  @Command(name = "cache", description = "List what the resolver's cache holds.")
  static final class ListCache extends RemoteCommand {
    @Parameters(
        arity = "0..1",
        paramLabel = "DOMAIN",
        description = "Only this name and those below it.")
    private @Nullable Name domain;

    @Option(
        names = "--limit",
        paramLabel = "N",
        description = "List at most so many entries; 1000 if absent.")
    private @Nullable Integer limit;

    @Override
    public Integer call() {
      return show(
          client().ask(AdminClient.Request.get("cache").with("name", domain).with("limit", limit)),
          body -> {
            for (JsonNode entry : body.path("entries")) {
              List<String> words = new ArrayList<>();
              for (String field : List.of("name", "type", "ttl", "rcode", "trust")) {
                if (entry.has(field)) {
                  words.add(entry.path(field).asText());
                }
              }
              entry.path("servers").forEach(server -> words.add(server.asText()));
              out().println("; " + String.join(" ", words));
              entry.path("records").forEach(line -> out().println(line.asText()));
            }
            out()
                .println(
                    "; in all: "
                        + body.path("size")
                        + " entries, "
                        + body.path("bytes")
                        + " bytes");
          });
    }
  }

  @Command(name = "flush-cache", description = "Make the resolver forget what it has learnt.")
  static final class FlushCache extends RemoteCommand {
    @Parameters(
        arity = "0..1",
        paramLabel = "DOMAIN",
        description = "Only this name and those below it.")
    private @Nullable Name domain;

    @Override
    public Integer call() {
      return show(
          client().ask(AdminClient.Request.post("flush-cache").with("name", domain)),
          body -> out().println("Entries flushed: " + body.path("flushed")));
    }
  }
}
