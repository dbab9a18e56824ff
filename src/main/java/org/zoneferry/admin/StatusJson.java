package org.zoneferry.admin;

import java.io.IOException;
import java.time.Instant;
import org.zoneferry.replication.ZoneStatus;
import org.zoneferry.store.Hold;
import org.zoneferry.store.TransferSummary;

/** The JSON form of a zone's status. */
final class StatusJson {
  private StatusJson() {}

  static void writeZone(Json json, ZoneStatus zone, Instant now) throws IOException {
    json.put("name", zone.name());
    json.put("role", zone.role());
    json.put("state", zone.state().label());
    json.put("serial", zone.serial());
    json.put("records", zone.records());
    json.put("last_refresh", zone.lastRefresh());
    json.put("next_refresh", zone.nextRefresh());
    json.put("expires", zone.expires());
    json.object("last_transfer", zone.lastTransfer(), StatusJson::writeTransfer);
    json.put("error", zone.error());
    json.put("local_fault", zone.failure() != null && zone.failure().local());
    json.put("warnings", zone.warnings(now));
    json.object("held", zone.hold(), StatusJson::writeHold);
    json.put("signatures_expire", zone.signatures() == null ? null : zone.signatures().expire());
    json.put("catalog", zone.catalog());
    json.object("last_refused", zone.lastRefused(), StatusJson::writeRefusal);
    json.objects("primaries", zone.primaries(), StatusJson::writePrimary);
    json.objects(
        "secondaries",
        zone.secondaries(),
        (fields, secondary) -> writeSecondary(fields, secondary, now));
  }

  static void writeSecondary(Json json, ZoneStatus.Secondary secondary, Instant now)
      throws IOException {
    json.put("address", secondary.peer());
    json.put("serial", secondary.serial());
    json.put("in_sync", secondary.inSync());
    json.put("lag_seconds", secondary.lagSeconds(now));
    json.put("last_probe", secondary.lastProbe());
    json.put("error", secondary.error());
  }

  private static void writePrimary(Json json, ZoneStatus.Primary primary) throws IOException {
    json.put("address", primary.peer());
    json.put("serial", primary.serial());
    json.put("error", primary.error());
  }

  private static void writeTransfer(Json json, TransferSummary transfer) throws IOException {
    json.put("type", transfer.type());
    json.put("from", transfer.from());
    json.put("at", transfer.at());
    json.put("records", transfer.records());
    json.put("bytes", transfer.octets());
    json.put("millis", transfer.millis());
  }

  private static void writeHold(Json json, Hold hold) throws IOException {
    json.put("serial", hold.serial());
    json.put("source", hold.source());
    json.put("reason", hold.reason());
  }

  private static void writeRefusal(Json json, ZoneStatus.Refused refused) throws IOException {
    json.put("request", refused.request());
    json.put("from", refused.from());
    json.put("at", refused.at());
    json.put("reason", refused.reason());
  }
}
