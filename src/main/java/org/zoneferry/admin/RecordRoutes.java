package org.zoneferry.admin;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.Inet4Address;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.ZoneNames;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.store.StoreException;
import org.zoneferry.store.Version;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneSearch;
import org.zoneferry.zonefile.RecordText;

/** The routes that read versions and their records. */
final class RecordRoutes {
  private final Administered server;
  private final ZoneHistory history;

  RecordRoutes(Administered server) {
    this.server = server;
    history = new ZoneHistory(server.replicator());
  }

  List<Route> routes() {
    return List.of(
        Route.get("/v1/history", Route.Access.LOCAL, this::history, "zone"),
        Route.get("/v1/dump", Route.Access.TOKEN, this::dump, "zone", "serial", "json"),
        Route.get(
            "/v1/diff", Route.Access.TOKEN, this::diff, "zone", "from", "to", "file", "limit"),
        Route.get(
                "/v1/find", Route.Access.TOKEN, this::find, "value", "prefix", "in", "type", "best")
            .in(Route.Lane.ONE_AT_A_TIME),
        Route.get("/v1/backup", Route.Access.TOKEN, this::backup).in(Route.Lane.ONE_AT_A_TIME));
  }

  private void history(HttpCall call) throws IOException {
    List<Version> versions = new ArrayList<>(history.versions(call.zone()));
    Collections.reverse(versions);
    call.json(
        200,
        json -> {
          json.put("zone", call.zone());
          json.objects(
              "versions",
              versions,
              (fields, version) -> {
                fields.put("serial", version.serial());
                fields.put("at", version.at());
                fields.put("source", version.source());
                fields.put("records", version.records());
                fields.put("added", version.added());
                fields.put("removed", version.removed());
              });
        });
  }

  private void dump(HttpCall call) throws IOException {
    Zone zone = history.version(call.zone(), call.serial("serial"));
    if (!call.flag("json")) {
      Stream<ResourceRecord> rest = recordsOf(zone).filter(record -> record.type() != Type.SOA);
      call.lines(
          Stream.concat(Stream.of(zone.soaRecord()), rest).map(RecordText::format).iterator());
      return;
    }
    call.jsonList(
        json -> {
          json.put("zone", zone.origin());
          json.put("serial", zone.serial());
        },
        "records",
        recordsOf(zone).iterator(),
        RecordRoutes::writeRecord);
  }

  private void diff(HttpCall call) throws IOException {
    sendDiff(
        call,
        call.flag("file")
            ? history.fromFile(call.zone(), server.config().limits())
            : history.diff(call.zone(), call.serial("from"), call.serial("to")));
  }

  static void sendDiff(HttpCall call, Delta delta) throws IOException {
    int limit = call.count("limit", Integer.MAX_VALUE);
    call.json(
        200,
        json -> {
          json.put("zone", call.zone());
          json.put("from", delta.from());
          json.put("to", delta.to());
          json.put("removed_count", delta.removed().size());
          json.put("added_count", delta.added().size());
          boolean sameSoa = delta.oldSoa().equals(delta.newSoa());
          json.put("removed", lines(sameSoa ? null : delta.oldSoa(), delta.removed(), limit));
          json.put("added", lines(sameSoa ? null : delta.newSoa(), delta.added(), limit));
        });
  }

  private void find(HttpCall call) throws IOException {
    if (call.has("value") == call.has("prefix")) {
      throw HttpError.badRequest("give either value, or prefix and in");
    }
    int type = requireNonNullElse(call.optional("type", RecordRoutes::parseType), Type.ANY);
    List<Zone> zones = server.catalog().zones();
    List<ZoneSearch.Match> matches =
        call.has("value")
            ? call.required("value", value -> pointingAt(zones, value))
            : ZoneSearch.complete(
                zones,
                call.required("prefix", ZoneNames::parse),
                call.required("in", ZoneNames::parse),
                type,
                call.flag("best"));
    call.jsonList(
        json -> json.put("truncated", matches.size() == ZoneSearch.LIMIT),
        "matches",
        matches.stream()
            .filter(match -> type == Type.ANY || match.record().type() == type)
            .iterator(),
        (fields, match) -> {
          fields.put("zone", match.zone());
          writeRecord(fields, match.record());
        });
  }

  private void backup(HttpCall call) throws IOException {
    try {
      // The open file outlives its name, so the next backup need not wait for this client.
      call.copy(
          "application/vnd.sqlite3",
          Files.newInputStream(server.backup(), StandardOpenOption.DELETE_ON_CLOSE));
    } catch (StoreException e) {
      throw new CompletionException(e);
    }
  }

  private static List<ZoneSearch.Match> pointingAt(List<Zone> zones, String value) {
    return Addresses.parseLiteral(value)
        .map(
            address ->
                ZoneSearch.withData(
                    zones,
                    address instanceof Inet4Address ? Type.A : Type.AAAA,
                    address.getAddress()))
        .orElseGet(() -> ZoneSearch.pointingAt(zones, ZoneNames.parse(value)));
  }

  private static int parseType(String text) {
    return Type.parse(text)
        .orElseThrow(() -> new IllegalArgumentException("\"" + text + "\" is not a record type"));
  }

  private static Stream<ResourceRecord> recordsOf(Zone zone) {
    return zone.sortedNodes().stream().flatMap(node -> node.records().stream());
  }

  private static List<String> lines(
      @Nullable ResourceRecord soa, List<ResourceRecord> records, int limit) {
    return Stream.concat(
            Stream.ofNullable(soa),
            records.stream().sorted(ResourceRecord.CANONICAL_ORDER).limit(limit))
        .map(RecordText::describe)
        .toList();
  }

  private static void writeRecord(Json json, ResourceRecord record) throws IOException {
    json.put("name", record.owner());
    json.put("ttl", Integer.toUnsignedLong(record.ttl()));
    json.put("type", Type.toText(record.type()));
    json.put("data", RecordText.describeData(record));
  }
}
