package org.zoneferry.admin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.replication.NotFoundException;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.sign.crypto.BindKeyFiles;

/** The routes for the keys of a zone that this server signs. */
record KeyRoutes(Administered server) {
  List<Route> routes() {
    return List.of(
        Route.get("/v1/keys", Route.Access.TOKEN, this::show, "zone"),
        Route.get("/v1/ds", Route.Access.TOKEN, this::show, "zone"),
        Route.post("/v1/export-keys", this::export, "zone"),
        Route.post(
            "/v1/ds-seen",
            call -> report(call, server.custodian().parentSeen(call.zone())),
            "zone"),
        Route.post("/v1/rollover", this::rollOver, "zone", "ksk", "zsk"),
        Route.post(
            "/v1/unsign", call -> report(call, server.custodian().unsign(call.zone())), "zone"));
  }

  private void show(HttpCall call) throws IOException {
    ZoneStatus zone = signed(call);
    call.json(
        200,
        json -> {
          json.put("zone", zone.name());
          SigningJson.write(json, zone);
        });
  }

  private void export(HttpCall call) throws IOException {
    ZoneStatus zone = signed(call);
    Map<String, String> files = new TreeMap<>();
    requireNonNull(zone.zone().copy().keys())
        .keys()
        .forEach(held -> files.putAll(BindKeyFiles.write(held.key(), zone.name(), held.since())));
    call.json(200, json -> json.put("files", files));
  }

  private void rollOver(HttpCall call) {
    if (call.flag("ksk") == call.flag("zsk")) {
      throw HttpError.badRequest("give one of ksk and zsk");
    }
    report(call, server.custodian().rollOver(call.zone(), call.flag("ksk")));
  }

  private ZoneStatus signed(HttpCall call) {
    ZoneStatus zone =
        server
            .replicator()
            .table()
            .of(call.zone())
            .orElseThrow(() -> NotFoundException.zone(call.zone()));
    if (zone.zone().copy().keys() == null) {
      throw new NotFoundException(zone.name() + " has no keys here: set sign, or see its status");
    }
    return zone;
  }

  private void report(HttpCall call, CompletableFuture<Outcome> pending) {
    call.when(
        pending,
        outcome ->
            call.json(
                CommandRoutes.isGood(outcome) ? 200 : 409,
                json ->
                    StatusJson.writeOutcome(
                        json, call.zone(), outcome, server.replicator().table())));
  }
}
