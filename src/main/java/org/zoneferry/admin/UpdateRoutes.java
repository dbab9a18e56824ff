package org.zoneferry.admin;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.zoneferry.config.Durations;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.dynamic.Updater;
import org.zoneferry.loop.Futures;
import org.zoneferry.replication.NotFoundException;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.update.Update;
import org.zoneferry.update.UpdateRefused;
import org.zoneferry.update.UpdateText;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/** The route by which an operator changes records. */
final class UpdateRoutes {
  private final Administered server;

  UpdateRoutes(Administered server) {
    this.server = server;
  }

  List<Route> routes() {
    return List.of(
        Route.post(
            "/v1/update",
            this::update,
            "zone",
            "add",
            "delete",
            "if-serial",
            "expires",
            "dry-run"));
  }

  private void update(HttpCall call) throws IOException {
    call.readJsonBody();
    Name name = call.zone();
    ZoneStatus status =
        server.replicator().table().of(name).orElseThrow(() -> NotFoundException.zone(name));
    Zone zone = status.zone().copy().zone();
    if (zone == null) {
      throw new HttpError(409, name + " has no version to change: see its status");
    }
    Update update = read(call, zone);
    if (!call.flag("dry-run")) {
      call.when(
          server.updater().submit(name, update).exceptionally(UpdateRoutes::refusal),
          outcome -> report(call, outcome));
      return;
    }
    try {
      Delta nothing = new Delta(zone.soaRecord(), List.of(), zone.soaRecord(), List.of());
      RecordRoutes.sendDiff(call, requireNonNullElse(Updater.preview(status, update), nothing));
    } catch (UpdateRefused e) {
      report(call, refusal(e));
    }
  }

  private static Update read(HttpCall call, Zone zone) {
    Duration lifetime = call.optional("expires", Durations::parse);
    if (lifetime != null && lifetime.isZero()) {
      throw HttpError.badRequest("expires must be longer than zero");
    }
    List<Update.Step> steps = new ArrayList<>();
    try {
      call.all("delete").forEach(text -> steps.add(UpdateText.deletion(text, zone.origin())));
      call.all("add").forEach(text -> steps.add(UpdateText.addition(text, zone, lifetime)));
    } catch (IllegalArgumentException e) {
      throw HttpError.badRequest(String.valueOf(e.getMessage()));
    }
    if (steps.isEmpty()) {
      throw HttpError.badRequest("there is nothing to add or delete");
    }
    Serial serial = call.serial("if-serial");
    List<Update.Prerequisite> prerequisites =
        serial == null ? List.of() : List.of(new Update.SerialIs(serial));
    return new Update("the admin token from " + call.client(), prerequisites, steps);
  }

  private static Outcome refusal(Throwable failure) {
    return new Outcome.Failed(String.valueOf(Futures.cause(failure).getMessage()));
  }

  private void report(HttpCall call, Outcome outcome) throws IOException {
    call.json(
        CommandRoutes.isGood(outcome) ? 200 : 409,
        json -> StatusJson.writeOutcome(json, call.zone(), outcome, server.replicator().table()));
  }
}
