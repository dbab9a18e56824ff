package org.zoneferry.config;

import java.util.ArrayList;
import java.util.List;

/** The keys that each kind of mapping may hold. A test holds the schema and the docs to these. */
final class Keys {
  static final List<String> TOP =
      List.of(
          "listen",
          "tls",
          "admin",
          "state-dir",
          "workers",
          "keys",
          "nsid",
          "cookies",
          "rate-limit",
          "allow-inverse",
          "ignore",
          "identity",
          "dnstap",
          "resolver",
          "ien61",
          "limits",
          "log",
          "metrics",
          "webhook",
          "defaults",
          "zones",
          "include",
          "$schema");
  static final List<String> INCLUDED = List.of("zones", "keys", "$schema");
  static final List<String> TLS = List.of("listen", "certificate", "private-key", "client-ca");
  static final List<String> ADMIN = List.of("listen");
  static final List<String> SECRET = List.of("secret", "secret-file", "secret-env");
  static final List<String> KEY = with(SECRET, "algorithm");
  static final List<String> IDENTITY = List.of("id", "version");
  static final List<String> DNSTAP = List.of("file", "socket", "queries", "responses");
  static final List<String> RESOLVER =
      List.of("allow", "boot-file", "trust-anchor", "forward", "cache-size", "query-loopback");
  static final List<String> IEN61 = List.of("listen", "networks");
  static final List<String> RATE_LIMIT = List.of("responses-per-second", "slip");
  static final List<String> LIMITS =
      List.of(
          "zone-records",
          "zone-size",
          "connect-time",
          "transfer-idle",
          "transfer-time",
          "transfers-in",
          "transfers-per-primary",
          "transfers-out",
          "tcp-connections",
          "tcp-connections-per-client",
          "tcp-idle",
          "tcp-stall",
          "include-depth",
          "generate-range",
          "admin-request-size",
          "notify-rate",
          "probe-rate",
          "update-queue",
          "update-records");
  static final List<String> LOG = List.of("level", "format");
  static final List<String> METRICS = List.of("per-zone");
  static final List<String> WEBHOOK = List.of("url");

  static final List<String> TEMPLATE =
      List.of(
          "primaries",
          "notify",
          "notify-ns",
          "allow-query",
          "allow-transfer",
          "allow-notify",
          "allow-update",
          "source",
          "request-ixfr",
          "min-refresh",
          "max-refresh",
          "min-retry",
          "max-retry",
          "min-expire",
          "zonemd",
          "sign",
          "guard",
          "history");
  static final List<String> DEFAULTS =
      with(TEMPLATE, "serial", "member-of", "member-group", "member-moved-from");
  static final List<String> ZONE = with(DEFAULTS, "name", "file", "files", "catalog");
  static final List<String> CATALOG =
      List.of("role", "members", "groups", "allow-names", "max-members");
  static final List<String> GUARD =
      List.of("max-shrink", "max-member-loss", "dnssec", "trust-anchor", "signature-warning");
  static final List<String> SIGN =
      List.of(
          "algorithm",
          "keys",
          "denial",
          "opt-out",
          "signature-lifetime",
          "zsk-lifetime",
          "ksk-lifetime",
          "dnskey-ttl",
          "propagation-delay",
          "parent",
          "parent-check",
          "import-keys");
  static final List<String> HISTORY = List.of("max-versions", "max-size");
  static final List<String> RULE = List.of("address", "key", "tls");
  static final List<String> UPDATE_RULE = with(RULE, "names", "types", "expires");
  static final List<String> PEER = List.of("address", "key", "source", "tls", "edns");
  static final List<String> PEER_TLS =
      List.of("name", "ca-file", "pin", "certificate", "private-key");

  private Keys() {}

  private static List<String> with(List<String> base, String... more) {
    List<String> keys = new ArrayList<>(base);
    keys.addAll(List.of(more));
    return List.copyOf(keys);
  }
}
