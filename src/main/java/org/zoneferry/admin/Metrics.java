package org.zoneferry.admin;

import static java.util.Objects.requireNonNullElse;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.zoneferry.answer.QueryCounts;
import org.zoneferry.answer.Transport;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.replication.downstream.SecondaryNote;
import org.zoneferry.replication.state.Phase;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.sign.keys.Outlook;
import org.zoneferry.transfer.ReplicationCounts;
import org.zoneferry.transfer.UpdateResult;
import org.zoneferry.zone.CatalogSlot;

/** One scrape: the server's counts and the status table, in Prometheus's text format. */
final class Metrics {
  private static final String PREFIX = "zoneferry_";

  private final Administered server;
  private final Instant now = Instant.now();
  private final Map<String, CounterSnapshot.Builder> counters = new LinkedHashMap<>();
  private final Map<String, GaugeSnapshot.Builder> gauges = new LinkedHashMap<>();

  Metrics(Administered server) {
    this.server = server;
  }

  void send(HttpCall call) throws IOException {
    List<ZoneStatus> zones = server.replicator().table().all();
    addServer();
    addQueries();
    addReplication();
    addTotals(zones);
    if (server.config().monitoring().zoneMetrics()) {
      zones.forEach(this::addZone);
    }
    MetricSnapshots.Builder all = MetricSnapshots.builder();
    counters.values().forEach(counter -> all.metricSnapshot(counter.build()));
    gauges.values().forEach(gauge -> all.metricSnapshot(gauge.build()));
    call.bytes(
        200,
        PrometheusTextFormatWriter.CONTENT_TYPE,
        out -> PrometheusTextFormatWriter.create().write(out, all.build()));
  }

  private void addServer() {
    Administered.Summary summary = server.summary();
    Runtime runtime = Runtime.getRuntime();
    gauge("version_info", "Always 1.", 1, "version", summary.version());
    gauge("start_time_seconds", "When the server started.", summary.started().getEpochSecond());
    gauge(
        "config_valid", "0 if the last reload was refused.", summary.configError() == null ? 1 : 0);
    gauge(
        "local_faults",
        "Faults of the server as a whole, such as a read-only disk.",
        summary.faults().size());
    gauge("heap_used_bytes", "Java heap in use.", runtime.totalMemory() - runtime.freeMemory());
    gauge("heap_max_bytes", "The most that the Java heap may grow to.", runtime.maxMemory());
    gauge("tcp_connections", "Open connections from clients.", server.tcpConnections());
  }

  private void addQueries() {
    QueryCounts queries = server.queryCounts();
    for (Transport transport : Transport.values()) {
      String label = transport.name().toLowerCase(Locale.ROOT);
      counter("requests", "Requests of any kind.", queries.requests(transport), "transport", label);
      for (int rcode : QueryCounts.RCODES) {
        counter(
            "queries",
            "Queries answered.",
            queries.answered(transport, rcode),
            "transport",
            label,
            "rcode",
            Rcode.toText(rcode));
      }
    }
    Map<String, Long> types = queries.types();
    types.putIfAbsent("other", 0L);
    types.forEach((type, count) -> counter("query_types", "Queries by type.", count, "type", type));
    for (Name key : server.config().keys().keySet()) {
      QueryCounts.KeyUse use = queries.lastUse(key);
      gauge(
          "key_last_use_time_seconds",
          "When a TSIG key last signed a request to this server; 0 if none since the start.",
          use == null ? 0 : use.time().getEpochSecond(),
          "key",
          key.toString());
    }
    counter("dnstap_drops", "dnstap events that were not written.", queries.tapDrops().sum());
    counter("rate_limited_responses", "Responses dropped or slipped.", queries.rateLimited());
    server
        .udpDrops()
        .ifPresent(drops -> counter("udp_drops", "Datagrams that the kernel dropped.", drops));
  }

  private void addReplication() {
    ReplicationCounts counts = server.replicator().counts();
    for (boolean yes : List.of(true, false)) {
      String type = yes ? "IXFR" : "AXFR";
      counter(
          "transfers",
          "Completed transfers.",
          counts.received(yes).sum(),
          "direction",
          "in",
          "type",
          type);
      counter(
          "transfers",
          "Completed transfers.",
          counts.sent(yes).sum(),
          "direction",
          "out",
          "type",
          type);
      counter(
          "refresh_failures",
          "Failed checks and loads.",
          counts.failures(yes).sum(),
          "cause",
          yes ? "local" : "source");
      counter(
          "notifies_sent",
          "NOTIFY messages sent.",
          counts.notifiesSent(yes).sum(),
          "result",
          yes ? "acknowledged" : "failed");
      counter(
          "notifies_received",
          "NOTIFY messages received.",
          counts.notifiesReceived(yes).sum(),
          "result",
          yes ? "accepted" : "refused");
    }
    for (UpdateResult result : UpdateResult.values()) {
      counter(
          "updates",
          "UPDATE messages.",
          counts.updates(result).sum(),
          "result",
          result.name().toLowerCase(Locale.ROOT));
    }
    counter("ixfr_fallbacks", "Incoming IXFRs given up for AXFR.", counts.ixfrFallbacks().sum());
    counter("transfers_refused", "Transfer requests turned away.", counts.transfersRefused().sum());
  }

  /** Enough to alert on when the series of each zone are switched off. */
  private void addTotals(List<ZoneStatus> zones) {
    for (Phase state : Phase.values()) {
      gauge(
          "zones",
          "Zones by state.",
          zones.stream().filter(zone -> zone.state() == state).count(),
          "state",
          state.label());
    }
    gauge(
        "zones_with_local_fault",
        "Zones held up by a fault of this server.",
        zones.stream().filter(ZoneStatus::hasLocalFault).count());
    long worstLag =
        zones.stream()
            .flatMap(zone -> zone.secondaries().stream())
            .mapToLong(secondary -> requireNonNullElse(secondary.lagSeconds(now), 0L))
            .max()
            .orElse(0);
    gauge("max_secondary_lag_seconds", "The longest lag of any secondary of any zone.", worstLag);
    gauge(
        "secondaries_ahead",
        "Secondaries whose serial is ahead of ours, counted for each zone.",
        zones.stream()
            .flatMap(zone -> zone.secondaries().stream())
            .filter(SecondaryNote::ahead)
            .count());
  }

  private void addZone(ZoneStatus zone) {
    String name = zone.name().toString();
    gauge(
        "zone_state",
        "1 for the state that the zone is in.",
        1,
        "zone",
        name,
        "state",
        zone.state().label());
    CatalogSlot slot = server.catalog().slot(zone.name());
    if (slot != null) {
      counter("zone_queries", "Queries for names in the zone.", slot.queries(), "zone", name);
    }
    if (zone.serial() != null && zone.records() != null) {
      gauge("zone_serial", "The served serial.", zone.serial().value(), "zone", name);
      gauge("zone_records", "Records in the served version.", zone.records(), "zone", name);
    }
    if (zone.expires() != null) {
      gauge(
          "zone_expiry_seconds",
          "Time until the zone expires.",
          secondsUntil(zone.expires()),
          "zone",
          name);
    }
    Instant signatures = zone.zone().remarks().signaturesExpire();
    if (signatures != null) {
      gauge(
          "zone_signature_expiry_seconds",
          "Time until the first signature expires.",
          secondsUntil(signatures),
          "zone",
          name);
    }
    Outlook outlook = zone.zone().remarks().outlook();
    if (outlook != null || signatures != null) {
      gauge(
          "zone_signing_alarms",
          "Signing faults that need an operator.",
          outlook == null ? 0 : outlook.alarms().size(),
          "zone",
          name);
      gauge(
          "zone_key_step_overdue",
          "Whether a key step has waited too long for a server.",
          outlook != null && outlook.overdue() ? 1 : 0,
          "zone",
          name);
    }
    Set<String> seen = new HashSet<>();
    for (SecondaryNote secondary : zone.secondaries()) {
      Long lag = secondary.lagSeconds(now);
      String address = secondary.peer().toString();
      if (lag != null && seen.add(address)) {
        gauge(
            "secondary_lag_seconds",
            "Age of the oldest version a secondary lacks.",
            lag,
            "zone",
            name,
            "secondary",
            address);
        gauge(
            "secondary_ahead",
            "1 if a secondary has a serial ahead of ours.",
            secondary.ahead() ? 1 : 0,
            "zone",
            name,
            "secondary",
            address);
        gauge(
            "secondary_in_sync",
            "1 if a secondary answers with the served serial.",
            Boolean.TRUE.equals(secondary.inSync()) ? 1 : 0,
            "zone",
            name,
            "secondary",
            address);
      }
    }
  }

  private long secondsUntil(Instant time) {
    return Math.max(0, Duration.between(now, time).toSeconds());
  }

  private void counter(String name, String help, long value, String... labels) {
    counters
        .computeIfAbsent(name, first -> CounterSnapshot.builder().name(PREFIX + name).help(help))
        .dataPoint(
            CounterDataPointSnapshot.builder()
                .value((double) value)
                .labels(Labels.of(labels))
                .build());
  }

  private void gauge(String name, String help, long value, String... labels) {
    gauges
        .computeIfAbsent(name, first -> GaugeSnapshot.builder().name(PREFIX + name).help(help))
        .dataPoint(
            GaugeDataPointSnapshot.builder()
                .value((double) value)
                .labels(Labels.of(labels))
                .build());
  }
}
