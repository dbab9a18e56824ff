package org.zoneferry.admin;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import org.zoneferry.config.Durations;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.replication.ZoneCommands;
import org.zoneferry.replication.downstream.Convergence;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.status.ZoneStatus;

/** The routes that act. Each waits for its outcome; a failure or a hold has status 409. */
final class CommandRoutes {
  private static final Duration DEFAULT_WAIT = Duration.ofSeconds(30);
  private static final Duration MAX_WAIT = Duration.ofMinutes(30);

  private final Administered server;
  private final ZoneCommands commands;

  CommandRoutes(Administered server) {
    this.server = server;
    commands = new ZoneCommands(server.replicator());
  }

  List<Route> routes() {
    return List.of(
        Route.post("/v1/reload", this::reload, "zone", "force", "discard-updates"),
        Route.post("/v1/refresh", this::refresh, "zone", "full", "all"),
        Route.post("/v1/notify", this::announce, "zone", "all"),
        Route.post(
            "/v1/approve",
            call -> report(call, commands.approve(call.zone(), call.serial("serial"))),
            "zone",
            "serial"),
        Route.post(
            "/v1/rollback",
            call ->
                report(
                    call, commands.rollback(call.zone(), call.required("serial", Serial::parse))),
            "zone",
            "serial"),
        Route.post("/v1/cancel", call -> report(call, commands.cancel(call.zone())), "zone"),
        Route.post("/v1/pause", call -> report(call, commands.pause(call.zone())), "zone"),
        Route.post("/v1/resume", call -> report(call, commands.resume(call.zone())), "zone"),
        Route.post("/v1/wait", this::await, "zone", "serial", "strict", "timeout"));
  }

  private void reload(HttpCall call) {
    if (call.has("zone") || call.flag("force") || call.flag("discard-updates")) {
      report(call, commands.reload(call.zone(), call.flag("force"), call.flag("discard-updates")));
      return;
    }
    call.when(server.startReload(), reload -> reportReload(call, reload));
  }

  private void refresh(HttpCall call) {
    if (call.has("zone") || call.flag("full") || !call.flag("all")) {
      report(call, commands.refresh(call.zone(), call.flag("full")));
    } else {
      sweep(
          call,
          zone -> zone.zone().config().isSecondary() && !zone.zone().isPaused(),
          zone -> commands.refresh(zone, false));
    }
  }

  private void announce(HttpCall call) {
    if (call.has("zone") || !call.flag("all")) {
      report(call, commands.notifySecondaries(call.zone()));
    } else {
      sweep(call, zone -> !zone.secondaries().isEmpty(), commands::notifySecondaries);
    }
  }

  private void sweep(
      HttpCall call,
      Predicate<ZoneStatus> appliesTo,
      Function<Name, CompletableFuture<Outcome>> command) {
    List<Name> zones =
        server.replicator().table().all().stream().filter(appliesTo).map(ZoneStatus::name).toList();
    call.when(
        Sweep.over(zones, command, call.threads()),
        outcomes ->
            call.json(areGood(outcomes) ? 200 : 409, json -> writeOutcomes(json, outcomes)));
  }

  private void reportReload(HttpCall call, Administered.Reload reload) throws IOException {
    call.json(
        reload.error() == null && areGood(reload.zones()) ? 200 : 409,
        json -> {
          json.put("error", reload.error());
          json.put("restart_needed", reload.restartNeeded());
          json.put("warnings", reload.warnings());
          writeOutcomes(json, reload.zones());
        });
  }

  private void await(HttpCall call) {
    Duration timeout = requireNonNullElse(call.optional("timeout", Durations::parse), DEFAULT_WAIT);
    if (timeout.compareTo(MAX_WAIT) > 0) {
      throw HttpError.badRequest("timeout: one request waits 30m at most");
    }
    CompletableFuture<Convergence.Result> waiting =
        commands.await(call.zone(), call.serial("serial"), call.flag("strict"), timeout);
    call.cancelIfClientLeaves(waiting);
    call.when(waiting, result -> reportWait(call, result));
  }

  private static void reportWait(HttpCall call, Convergence.Result result) throws IOException {
    Instant now = Instant.now();
    call.json(
        result.converged() ? 200 : 409,
        json -> {
          json.put("zone", call.zone());
          json.put("serial", result.serial());
          json.put("converged", result.converged());
          json.put("served", result.served());
          json.put("secondaries", result.secondaries());
          json.objects(
              "behind",
              result.behind(),
              (fields, secondary) -> StatusJson.writeSecondary(fields, secondary, now));
        });
  }

  private void report(HttpCall call, CompletableFuture<Outcome> pending) {
    call.when(
        pending,
        outcome ->
            call.json(
                isGood(outcome) ? 200 : 409, json -> writeOutcome(json, call.zone(), outcome)));
  }

  /** Unchanged zones are only counted. */
  private void writeOutcomes(Json json, Map<Name, Outcome> outcomes) throws IOException {
    List<Map.Entry<Name, Outcome>> notable =
        outcomes.entrySet().stream()
            .filter(zone -> !(zone.getValue() instanceof Outcome.Unchanged))
            .sorted(Map.Entry.comparingByKey())
            .toList();
    json.put("unchanged", outcomes.size() - notable.size());
    json.objects(
        "zones", notable, (fields, zone) -> writeOutcome(fields, zone.getKey(), zone.getValue()));
  }

  private void writeOutcome(Json json, Name zone, Outcome outcome) throws IOException {
    StatusJson.writeOutcome(json, zone, outcome, server.replicator().table());
  }

  private static boolean areGood(Map<Name, Outcome> outcomes) {
    return outcomes.values().stream().allMatch(CommandRoutes::isGood);
  }

  static boolean isGood(Outcome outcome) {
    return outcome instanceof Outcome.Done || outcome instanceof Outcome.Unchanged;
  }
}
