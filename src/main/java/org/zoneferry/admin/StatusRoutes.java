package org.zoneferry.admin;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.QueryCounts;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.ZoneNames;
import org.zoneferry.dns.Name;
import org.zoneferry.replication.NotFoundException;
import org.zoneferry.replication.state.Phase;
import org.zoneferry.replication.status.StatusTable;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.text.UnicodeNames;

/** The routes that tell how the server and its zones are doing. */
final class StatusRoutes {

  private final Administered server;

  StatusRoutes(Administered server) {
    this.server = server;
  }

  List<Route> routes() {
    return List.of(
        Route.get(
            "/v1/status",
            Route.Access.LOCAL,
            this::status,
            "zone",
            "search",
            "state",
            "problems-first",
            "offset",
            "limit"),
        Route.get("/metrics", Route.Access.LOCAL, call -> new Metrics(server).send(call)),
        Route.get("/healthz", Route.Access.ANYONE, call -> call.text(200, out -> out.write("ok\n")))
            .in(Route.Lane.AT_ONCE),
        Route.get("/readyz", Route.Access.ANYONE, this::readiness));
  }

  private void status(HttpCall call) throws IOException {
    Instant now = Instant.now();
    StatusTable table = server.replicator().table();
    List<ZoneStatus> all =
        call.has("zone")
            ? List.of(table.of(call.zone()).orElseThrow(() -> NotFoundException.zone(call.zone())))
            : table.all();
    List<ZoneStatus> matching = select(call, all);
    List<ZoneStatus> page =
        matching.stream()
            .skip(call.count("offset", 0))
            .limit(call.count("limit", Integer.MAX_VALUE))
            .toList();
    Administered.Summary summary = server.summary();
    call.jsonList(
        json -> {
          json.put("version", summary.version());
          json.put("started", summary.started());
          json.put("now", now);
          json.put("config_error", summary.configError());
          json.put("restart_needed", summary.restartNeeded());
          json.put("faults", summary.faults());
          json.put("resolver", server.config().resolver() != null);
          json.object("counts", all, StatusRoutes::writeCounts);
          json.objects("keys", new TreeSet<>(server.config().keys().keySet()), this::writeKey);
          json.put("matching", matching.size());
        },
        "zones",
        page.iterator(),
        (fields, zone) -> StatusJson.writeZone(fields, zone));
  }

  private static List<ZoneStatus> select(HttpCall call, List<ZoneStatus> all) {
    Stream<ZoneStatus> zones = all.stream();
    String search = call.optional("search", UnicodeNames::fold);
    if (search != null) {
      Name home = homeOf(search, all);
      zones =
          zones.filter(
              zone -> zone.name().equals(home) || isFoundBy(search, zone.name().toString()));
    }
    Predicate<ZoneStatus> state = call.optional("state", StatusRoutes::inState);
    if (state != null) {
      zones = zones.filter(state);
    }
    return (call.flag("problems-first") ? zones.sorted(worstFirst()) : zones).toList();
  }

  private static boolean isFoundBy(String search, String name) {
    return name.contains(search) || UnicodeNames.toUnicode(name).contains(search);
  }

  /** The zone that would answer for what was typed, if that is a name of several labels. */
  private static @Nullable Name homeOf(String search, List<ZoneStatus> zones) {
    try {
      Name name = ZoneNames.parse(search);
      return zones.stream()
          .map(ZoneStatus::name)
          .filter(zone -> name.labelCount() > 1 && name.isWithin(zone))
          .max(Comparator.comparingInt(Name::labelCount))
          .orElse(null);
    } catch (IllegalArgumentException notAName) {
      return null;
    }
  }

  private static Predicate<ZoneStatus> inState(String label) {
    if (label.equals("lagging")) {
      return ZoneStatus::isLagging;
    }
    Phase state =
        Arrays.stream(Phase.values())
            .filter(one -> one.label().equals(label))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "there is no such state; try ok, stale, empty, expired, held, paused or lagging"));
    return zone -> zone.state() == state;
  }

  private static Comparator<ZoneStatus> worstFirst() {
    return Comparator.comparing(ZoneStatus::state)
        .thenComparing(zone -> !zone.isLagging())
        .thenComparing(zone -> zone.warnings().isEmpty());
  }

  private void writeKey(Json json, Name key) throws IOException {
    QueryCounts.KeyUse use = server.queryCounts().lastUse(key);
    json.put("name", key);
    json.put("last_used", use == null ? null : use.time());
    json.put("client", use == null ? null : Addresses.format(use.client()));
  }

  private static void writeCounts(Json json, List<ZoneStatus> zones) throws IOException {
    Map<Phase, Long> byState =
        zones.stream().collect(Collectors.groupingBy(ZoneStatus::state, Collectors.counting()));
    json.put("zones", zones.size());
    for (Phase state : Phase.values()) {
      json.put(state.label(), byState.getOrDefault(state, 0L));
    }
    json.put("lagging", zones.stream().filter(ZoneStatus::isLagging).count());
  }

  /** One zone that is broken or still arriving must not take a whole fleet out of service. */
  private void readiness(HttpCall call) throws IOException {
    List<ZoneStatus> zones = server.replicator().table().all();
    boolean ready =
        server.isStarted()
            && (zones.isEmpty() || zones.stream().anyMatch(zone -> zone.state().answers()));
    boolean loading =
        !server.isStarted()
            || zones.stream().anyMatch(zone -> zone.state() == Phase.EMPTY && zone.error() == null);
    String verdict = ready ? "ready" : loading ? "zones are still loading" : "no zone can answer";
    call.text(ready ? 200 : 503, out -> out.write(verdict + "\n"));
  }
}
