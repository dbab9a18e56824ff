package org.zoneferry.config;

import static java.util.Objects.requireNonNull;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/**
 * The settings in force, under the configuration's own keys and without secrets. Those that have a
 * built-in value are always there; the others are as they were written.
 */
public final class ShownConfig {
  private static final List<String> NOT_INHERITED =
      List.of("name", "file", "files", "serial", "member-of", "member-group", "member-moved-from");

  private final Config config;
  private final Map<Name, Integer> positions = new HashMap<>();

  public ShownConfig(Config config) {
    this.config = config;
    config.zones().forEach(zone -> positions.put(zone.name(), positions.size()));
  }

  /** All but the zones. {@code atStart} has the settings that a reload cannot change. */
  public Map<String, @Nullable Object> server(Config atStart) {
    Map<String, @Nullable Object> shown = new LinkedHashMap<>();
    shown.put("listen", addresses(atStart.listen()));
    shown.put("admin", map("listen", Addresses.format(atStart.adminListen())));
    shown.put("state-dir", atStart.stateDir().toString());
    shown.put("workers", atStart.workers());
    Config.TlsListener tls = config.tls() != null ? config.tls() : atStart.tls();
    if (atStart.tls() != null && tls != null) {
      shown.put(
          "tls",
          map(
              "listen", addresses(atStart.tls().listen()),
              "certificate", tls.certificate(),
              "private-key", tls.privateKey(),
              "client-ca", tls.clientCa()));
    }
    Map<String, Object> keys = new TreeMap<>();
    config.keys().forEach((name, key) -> keys.put(name.toString(), keyOf(key.algorithm())));
    shown.put("keys", keys);
    Config.Monitoring monitoring = config.monitoring();
    shown.put(
        "log",
        map(
            "level",
            word(monitoring.logLevel()),
            "format",
            monitoring.jsonLogs() ? "json" : "text"));
    shown.put("metrics", map("per-zone", monitoring.zoneMetrics()));
    Map<String, @Nullable Object> limits = limits(config.limits());
    addWritten(limits, config.written().top().get("limits"), List.of());
    shown.put("limits", limits);
    addWritten(shown, config.written().top(), List.of("tls", "include", "$schema"));
    return shown;
  }

  /** A zone with all that it inherits. {@code catalog} is the catalog zone that lists a member. */
  public Map<String, @Nullable Object> zone(ZoneConfig zone, @Nullable Name catalog) {
    Map<String, @Nullable Object> shown = map("name", zone.name());
    List<String> skipped = new ArrayList<>(NOT_INHERITED);
    if (zone.source() instanceof ZoneSource.File file) {
      shown.putAll(map("file", file.path(), "serial", file.autoSerial() ? "auto" : "file"));
    }
    if (!(zone.source() instanceof ZoneSource.Primaries)) {
      skipped.add("primaries");
    }
    ZoneConfig.Membership member = zone.membership();
    if (member != null) {
      shown.putAll(
          map(
              "member-of", member.catalog(),
              "member-group", member.group(),
              "member-moved-from", member.movedFrom()));
    }
    Map<String, @Nullable Object> resolved = resolved(zone.settings());
    skipped.addAll(resolved.keySet());
    if (catalog != null) {
      skipped.add("catalog");
    }
    for (Setting layer : catalog == null ? layersOf(zone) : layersOfMember(zone, catalog)) {
      addWritten(shown, layer, skipped);
    }
    addWritten(shown, config.written().top().get("defaults"), skipped);
    shown.putAll(resolved);
    return shown;
  }

  private List<Setting> layersOf(ZoneConfig zone) {
    Integer position = positions.get(zone.name());
    return position == null ? List.of() : List.of(config.written().zones().get(position));
  }

  /** The member's group, then {@code members}, then the catalog zone, whose peers it inherits. */
  private List<Setting> layersOfMember(ZoneConfig zone, Name catalog) {
    Integer position = positions.get(catalog);
    CatalogConsumer consumer = position == null ? null : config.zones().get(position).catalog();
    if (consumer == null) {
      return List.of(); // a reload is just removing it
    }
    Setting.Mapping written = config.written().zones().get(requireNonNull(position));
    List<Setting> layers = new ArrayList<>();
    if (written.get("catalog") instanceof Setting.Mapping section) {
      if (section.get("groups") instanceof Setting.Mapping groups
          && !fits(zone, consumer.members())) {
        groups.entries().stream()
            .filter(group -> fits(zone, consumer.groups().get(group.key().text())))
            .limit(1)
            .forEach(group -> layers.add(group.value()));
      }
      if (section.get("members") instanceof Setting.Mapping members) {
        layers.add(members);
      }
    }
    layers.add(written);
    return layers;
  }

  private static boolean fits(ZoneConfig member, CatalogConsumer.@Nullable Template template) {
    return template != null
        && template.primaries().equals(member.source())
        && template.settings().equals(member.settings());
  }

  private static void addWritten(
      Map<String, @Nullable Object> shown, @Nullable Setting section, List<String> skipped) {
    if (section instanceof Setting.Mapping mapping) {
      for (Setting.Entry entry : mapping.entries()) {
        String key = entry.key().text();
        if (!skipped.contains(key) && !shown.containsKey(key)) {
          shown.put(key, SettingValues.shown(entry.value()));
        }
      }
    }
  }

  private static Map<String, @Nullable Object> resolved(ZoneSettings settings) {
    ZoneSettings.TimerBounds timers = settings.timers();
    ZoneSettings.Guard guard = settings.guard();
    ZoneSettings.History history = settings.history();
    return map(
        "request-ixfr",
        settings.requestIxfr(),
        "min-refresh",
        time(timers.minRefresh()),
        "max-refresh",
        time(timers.maxRefresh()),
        "min-retry",
        time(timers.minRetry()),
        "max-retry",
        time(timers.maxRetry()),
        "min-expire",
        time(timers.minExpire()),
        "zonemd",
        word(settings.zonemd()),
        "sign",
        settings.sign() == null ? false : signing(settings.sign()),
        "guard",
        map(
            "max-shrink", percentage(guard.maxShrink()),
            "max-member-loss", percentage(guard.maxMemberLoss()),
            "dnssec", guard.dnssec(),
            "trust-anchor", guard.trustAnchor(),
            "signature-warning", time(guard.signatureWarning())),
        "history",
        map("max-versions", history.maxVersions(), "max-size", size(history.maxSize())));
  }

  private static Map<String, @Nullable Object> signing(SignSettings sign) {
    return map(
        "algorithm",
        sign.algorithm() == null ? null : word(sign.algorithm()),
        "keys",
        sign.split() == null ? null : sign.split() ? "split" : "single",
        "denial",
        sign.denial() == SignSettings.Denial.NSEC ? "nsec" : "nsec3",
        "opt-out",
        sign.denial() == SignSettings.Denial.OPT_OUT,
        "signature-lifetime",
        time(sign.signatureLifetime()),
        "zsk-lifetime",
        sign.zskLifetime() == null ? "unlimited" : time(sign.zskLifetime()),
        "ksk-lifetime",
        sign.kskLifetime() == null ? "unlimited" : time(sign.kskLifetime()),
        "dnskey-ttl",
        time(sign.dnskeyTtl()),
        "propagation-delay",
        time(sign.propagationDelay()),
        "parent",
        sign.parents().stream().map(Peer::toString).toList(),
        "parent-check",
        time(sign.parentCheck()),
        "import-keys",
        sign.importKeys());
  }

  private static Map<String, @Nullable Object> limits(Limits limits) {
    return map(
        "zone-records", limits.zoneRecords(),
        "zone-size", size(limits.zoneSize()),
        "include-depth", limits.includeDepth(),
        "generate-range", limits.generateRange(),
        "connect-time", time(limits.connectTime()),
        "transfer-idle", time(limits.transferIdle()),
        "transfer-time", time(limits.transferTime()),
        "transfers-in", limits.transfersIn(),
        "transfers-per-primary", limits.transfersPerPrimary(),
        "transfers-out", limits.transfersOut(),
        "tcp-connections", limits.tcpConnections(),
        "tcp-connections-per-client", limits.tcpConnectionsPerClient(),
        "tcp-idle", time(limits.tcpIdle()),
        "tcp-stall", time(limits.tcpStall()),
        "notify-rate", limits.notifyRate(),
        "probe-rate", limits.probeRate(),
        "update-queue", limits.updateQueue(),
        "update-records", limits.updateRecords(),
        "admin-request-size", size(limits.adminRequestSize()));
  }

  private static Map<String, @Nullable Object> keyOf(Enum<?> algorithm) {
    return map("algorithm", word(algorithm), "secret", SettingValues.HIDDEN);
  }

  /** Keys and values in turn. A null value is left out. */
  private static Map<String, @Nullable Object> map(@Nullable Object... pairs) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      if (pairs[i + 1] != null) {
        map.put(String.valueOf(pairs[i]), pairs[i + 1]);
      }
    }
    return map;
  }

  private static List<String> addresses(List<InetSocketAddress> sockets) {
    return sockets.stream().map(Addresses::format).toList();
  }

  private static String word(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String time(Duration time) {
    return inLargestUnit(time.toMillis(), List.of("ms", "s", "m", "h", "d"), 1000, 60, 60, 24);
  }

  private static String size(long octets) {
    return inLargestUnit(octets, List.of("", "KB", "MB", "GB"), 1024, 1024, 1024);
  }

  private static String inLargestUnit(long amount, List<String> units, int... steps) {
    int unit = 0;
    long rest = amount;
    while (unit < steps.length && rest > 0 && rest % steps[unit] == 0) {
      rest /= steps[unit++];
    }
    return rest + units.get(unit);
  }

  private static String percentage(double share) {
    return Double.toString(share).replaceFirst("\\.0$", "") + "%";
  }
}
