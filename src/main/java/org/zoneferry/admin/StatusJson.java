package org.zoneferry.admin;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dynamic.Updater;
import org.zoneferry.loop.Moment;
import org.zoneferry.net.Quirk;
import org.zoneferry.replication.downstream.SecondaryNote;
import org.zoneferry.replication.publish.Copy;
import org.zoneferry.replication.source.Activity;
import org.zoneferry.replication.source.PrimaryNote;
import org.zoneferry.replication.state.Checking;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.state.Remarks;
import org.zoneferry.replication.status.StatusTable;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.store.Hold;
import org.zoneferry.store.TransferSummary;
import org.zoneferry.text.UnicodeNames;

/** The JSON form of a zone's status. */
final class StatusJson {
  private StatusJson() {}

  static void writeZone(Json json, ZoneStatus zone) throws IOException {
    Copy copy = zone.zone().copy();
    Checking checking = zone.zone().checking();
    Remarks remarks = zone.zone().remarks();
    Activity activity = checking.activity();
    String ascii = zone.name().toString();
    String unicode = UnicodeNames.toUnicode(ascii);
    json.put("name", ascii);
    json.put("unicode_name", unicode.equals(ascii) ? null : unicode);
    json.put("role", zone.role());
    json.put(
        "file", zone.zone().config().source() instanceof ZoneSource.File file ? file.path() : null);
    json.put("state", zone.state().label());
    json.put("serial", zone.serial());
    json.put("records", zone.records());
    json.put("last_refresh", zone.lastRefresh());
    json.put("next_refresh", zone.nextRefresh());
    json.put("expires", zone.expires());
    json.put("activity", activity == null ? null : activity.describe());
    json.object(
        "transfer",
        activity instanceof Activity.Receiving receiving ? receiving : null,
        (fields, receiving) -> writeRunning(fields, receiving, zone.now()));
    json.object("last_transfer", copy.saved().lastTransfer(), StatusJson::writeTransfer);
    json.put("error", zone.error());
    json.put("local_fault", zone.hasLocalFault());
    json.put("warnings", zone.warnings());
    json.object("held", copy.hold(), StatusJson::writeHold);
    json.put("signatures_expire", remarks.signaturesExpire());
    json.object(
        "signing", copy.hasKeys() ? zone : null, (fields, it) -> SigningJson.write(fields, it));
    json.put("catalog", zone.catalog());
    json.put("updatable", Updater.isUpdatable(zone.zone().config()));
    json.put("updated_names", copy.updates().size());
    json.object("last_refused", remarks.lastRefused(), StatusJson::writeRefusal);
    json.objects("primaries", checking.primaries(), StatusJson::writePrimary);
    json.objects(
        "secondaries",
        zone.secondaries(),
        (fields, secondary) -> writeSecondary(fields, secondary, zone.now().wall()));
  }

  static void writeOutcome(Json json, Name zone, Outcome outcome, StatusTable table)
      throws IOException {
    json.put("zone", zone);
    json.put("outcome", outcome.label());
    json.put("serial", table.of(zone).map(ZoneStatus::serial).orElse(null));
    json.put("message", outcome.message());
  }

  static void writeSecondary(Json json, SecondaryNote secondary, Instant now) throws IOException {
    json.put("address", secondary.peer());
    json.put("serial", secondary.serial());
    json.put("in_sync", secondary.inSync());
    json.put("ahead", secondary.ahead());
    json.put("lag_seconds", secondary.lagSeconds(now));
    json.put("last_probe", secondary.lastProbe());
    json.put("error", secondary.error());
    json.put("quirks", labels(secondary.quirks()));
  }

  private static void writePrimary(Json json, PrimaryNote primary) throws IOException {
    json.put("address", primary.peer());
    json.put("serial", primary.serial());
    json.put("error", primary.error());
    json.put("quirks", labels(primary.quirks()));
  }

  private static List<String> labels(Set<Quirk> quirks) {
    return quirks.stream().map(Quirk::label).toList();
  }

  private static void writeRunning(Json json, Activity.Receiving transfer, Moment now)
      throws IOException {
    json.put("type", transfer.type());
    json.put("from", transfer.from());
    json.put("started", now.shown(transfer.started()));
    json.put("records", transfer.records());
    json.put("bytes", transfer.octets());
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

  private static void writeRefusal(Json json, Remarks.Refused refused) throws IOException {
    json.put("request", refused.request());
    json.put("from", refused.from());
    json.put("at", refused.at());
    json.put("reason", refused.reason());
  }
}
