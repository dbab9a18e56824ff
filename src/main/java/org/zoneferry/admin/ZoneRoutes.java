package org.zoneferry.admin;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.AddedZone;
import org.zoneferry.config.ConfigException;
import org.zoneferry.config.ShownConfig;
import org.zoneferry.config.ZoneRequest;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.net.ClientCertificates;
import org.zoneferry.net.ListenException;
import org.zoneferry.replication.NotFoundException;
import org.zoneferry.replication.ZoneCommands;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.store.StoreException;

/** The routes that add and remove zones, and show the settings in force. */
final class ZoneRoutes {
  private final Administered server;

  ZoneRoutes(Administered server) {
    this.server = server;
  }

  List<Route> routes() {
    return List.of(
        Route.post("/v1/add-zone", this::add, "zone", "primary", "key", "file", "set"),
        Route.post("/v1/remove-zone", this::remove, "zone"),
        Route.get("/v1/show-config", Route.Access.TOKEN, this::show, "zone"));
  }

  private void add(HttpCall call) {
    ZoneRequest request =
        new ZoneRequest(
            call.required("zone", text -> text),
            call.all("primary"),
            call.optional("key", text -> text),
            call.optional("file", text -> text),
            call.all("set"));
    AddedZone zone;
    CompletableFuture<?> placed;
    synchronized (server.registry()) {
      zone = accept(request);
      try {
        placed = server.registry().add(zone);
      } catch (StoreException e) {
        throw new CompletionException(e);
      }
    }
    Name name = zone.config().name();
    if (zone.config().source() instanceof ZoneSource.File) {
      ZoneCommands commands = new ZoneCommands(server.replicator());
      call.when(
          placed
              .thenCompose(done -> commands.reload(name, false, false))
              .thenComposeAsync(outcome -> keepIfLoaded(name, outcome), call.threads()),
          outcome -> report(call, name, outcome, zone.warnings()));
    } else {
      Outcome added = new Outcome.Done("was added; its primaries are being asked for it");
      call.when(placed, done -> report(call, name, added, zone.warnings()));
    }
  }

  private AddedZone accept(ZoneRequest request) {
    AddedZone zone;
    try {
      zone = AddedZone.of(request, server.config());
      ClientCertificates.check(List.of(zone.config()));
    } catch (ConfigException | ListenException e) {
      throw HttpError.badRequest(String.valueOf(e.getMessage()));
    }
    Name name = zone.config().name();
    if (server.registry().roster().wasAdded(name)) {
      throw new HttpError(409, name + " was added already; to change it, use remove-zone first");
    }
    String origin = originOf(name);
    if (origin != null) {
      throw new HttpError(409, name + " is served already: it comes from " + origin);
    }
    if (zone.config().source() instanceof ZoneSource.File file && !Files.isReadable(file.path())) {
      throw HttpError.badRequest("file: the server cannot read " + file.path());
    }
    return zone;
  }

  /** A zone whose file does not load is taken back, so that a failed command leaves nothing. */
  private CompletableFuture<Outcome> keepIfLoaded(Name zone, Outcome load) {
    if (load instanceof Outcome.Failed failed) {
      return withdraw(zone, false)
          .thenApply(
              gone ->
                  new Outcome.Failed(
                      failed.message() + "; the zone was not added", failed.local()));
    }
    return CompletableFuture.completedFuture(
        load instanceof Outcome.Held ? load : new Outcome.Done("was added, and is served"));
  }

  private void remove(HttpCall call) {
    Name zone = call.zone();
    synchronized (server.registry()) {
      if (!server.registry().roster().wasAdded(zone)) {
        String origin = originOf(zone);
        throw origin == null
            ? NotFoundException.zone(zone)
            : new HttpError(409, zone + " comes from " + origin + ": remove it there");
      }
      call.when(
          withdraw(zone, true),
          gone -> {
            String origin = originOf(zone);
            String rest = origin == null ? "" : ", but " + origin + " has it too, so it is served";
            report(call, zone, new Outcome.Done("was removed" + rest), List.of());
          });
    }
  }

  private CompletableFuture<?> withdraw(Name zone, boolean forget) {
    try {
      return server.registry().remove(zone, forget);
    } catch (StoreException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private void show(HttpCall call) throws IOException {
    ShownConfig shown = new ShownConfig(server.config());
    if (call.has("zone")) {
      ZoneStatus zone =
          server
              .replicator()
              .table()
              .of(call.zone())
              .orElseThrow(() -> NotFoundException.zone(call.zone()));
      call.json(200, json -> writeZone(json, shown, zone));
    } else {
      call.jsonList(
          json -> writeAll(json, shown.server(server.configAtStart())),
          "zones",
          server.replicator().table().all().iterator(),
          (json, zone) -> writeZone(json, shown, zone));
    }
  }

  private void writeZone(Json json, ShownConfig shown, ZoneStatus zone) throws IOException {
    writeAll(json, shown.zone(zone.zone().config(), zone.catalog()));
    boolean added = server.registry().roster().servesAsAdded(zone.name());
    json.put(
        "defined_by", added ? "add-zone" : zone.catalog() != null ? "catalog" : "configuration");
  }

  /** What has the zone served, other than a command; null if nothing does. */
  private @Nullable String originOf(Name zone) {
    if (server.config().zones().stream().anyMatch(one -> one.name().equals(zone))) {
      return "the configuration";
    }
    return server
        .replicator()
        .table()
        .of(zone)
        .map(ZoneStatus::catalog)
        .map(catalog -> "the catalog zone " + catalog)
        .orElse(null);
  }

  private void report(HttpCall call, Name zone, Outcome outcome, List<String> warnings)
      throws IOException {
    call.json(
        outcome instanceof Outcome.Done ? 200 : 409,
        json -> {
          StatusJson.writeOutcome(json, zone, outcome, server.replicator().table());
          json.put("warnings", warnings);
        });
  }

  private static void writeAll(Json json, Map<String, @Nullable Object> settings)
      throws IOException {
    for (Map.Entry<String, @Nullable Object> setting : settings.entrySet()) {
      json.put(setting.getKey(), setting.getValue());
    }
  }
}
