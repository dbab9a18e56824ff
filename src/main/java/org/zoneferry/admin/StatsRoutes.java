package org.zoneferry.admin;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import org.zoneferry.answer.QueryCounts;
import org.zoneferry.answer.Transport;
import org.zoneferry.config.Addresses;
import org.zoneferry.dns.Rcode;
import org.zoneferry.zone.CatalogSlot;

/** The route that tells who is asking, and for what. */
record StatsRoutes(Administered server, RecentRates rates) {
  private static final int USUAL_CLIENTS = 20;

  List<Route> routes() {
    return List.of(Route.get("/v1/stats", Route.Access.TOKEN, this::stats, "top"));
  }

  private void stats(HttpCall call) throws IOException {
    QueryCounts counts = server.queryCounts();
    Map<String, Long> transports = new HashMap<>();
    Map<String, Long> rcodes = new HashMap<>();
    for (Transport transport : Transport.values()) {
      transports.put(transport.name().toLowerCase(Locale.ROOT), counts.requests(transport));
      for (int rcode : QueryCounts.RCODES) {
        rcodes.merge(Rcode.toText(rcode), counts.answered(transport, rcode), Long::sum);
      }
    }
    Map<String, Long> clients = new HashMap<>();
    counts.clients().forEach((client, count) -> clients.put(Addresses.format(client), count));
    int mostZones = call.count("top", Integer.MAX_VALUE);
    int mostClients = call.count("top", USUAL_CLIENTS);
    OptionalLong udpDrops = server.udpDrops();
    call.json(
        200,
        json -> {
          json.put("started", server.summary().started());
          json.put("now", Instant.now());
          json.put("requests", transports.values().stream().mapToLong(count -> count).sum());
          json.put("rate_limited", counts.rateLimited());
          json.put("udp_drops", udpDrops.isPresent() ? udpDrops.getAsLong() : null);
          json.put("dnstap_drops", counts.tapDrops().sum());
          writeBusiest(json, "types", counts.types(), Integer.MAX_VALUE);
          writeBusiest(json, "rcodes", rcodes, Integer.MAX_VALUE);
          writeBusiest(json, "transports", transports, Integer.MAX_VALUE);
          writeBusiest(json, "zones", zones(mostZones), mostZones);
          writeBusiest(json, "clients", clients, mostClients);
          json.objects(
              "recent",
              rates.intervals(),
              (fields, interval) -> {
                fields.put("millis", interval.millis());
                fields.put("requests", interval.requests());
                fields.put("errors", interval.errors());
              });
        });
  }

  /** The page asks often for a few of very many zones, so only those get their names spelt. */
  private Map<String, Long> zones(int most) {
    List<Map.Entry<CatalogSlot, Long>> asked = new ArrayList<>();
    for (CatalogSlot slot : server.catalog().slots()) {
      if (slot.queries() > 0) {
        asked.add(Map.entry(slot, slot.queries()));
      }
    }
    asked.sort(Map.Entry.comparingByValue(Comparator.reverseOrder()));
    Map<String, Long> zones = new HashMap<>();
    asked.stream()
        .limit(most)
        .forEach(zone -> zones.put(zone.getKey().name().toString(), zone.getValue()));
    return zones;
  }

  /** Writes the largest counts, largest first, and none that is zero. */
  private static void writeBusiest(Json json, String name, Map<String, Long> counts, int most)
      throws IOException {
    List<Map.Entry<String, Long>> busiest =
        counts.entrySet().stream()
            .filter(count -> count.getValue() > 0)
            .sorted(
                Map.Entry.<String, Long>comparingByValue(Comparator.reverseOrder())
                    .thenComparing(Map.Entry.comparingByKey()))
            .limit(most)
            .toList();
    json.object(
        name,
        busiest,
        (fields, entries) -> {
          for (Map.Entry<String, Long> entry : entries) {
            fields.put(entry.getKey(), entry.getValue());
          }
        });
  }
}
