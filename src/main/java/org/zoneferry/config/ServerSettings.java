package org.zoneferry.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the top-level settings that concern the whole server. */
record ServerSettings(SettingGroup top) {
  private static final int ADMIN_PORT = 8053;
  private static final int DEFAULT_SLIP = 2;
  private static final int MAX_WORKERS = 1024;
  private static final int MAX_NSID_LENGTH = 128;
  private static final int MAX_TXT_LENGTH = 255;
  private static final int MAX_INCLUDE_DEPTH = 256;

  List<InetSocketAddress> listen() {
    return listeners(top, PeerReader.DNS_PORT);
  }

  Config.@Nullable TlsListener tls() {
    if (top.items("tls").isEmpty()) {
      return null;
    }
    SettingGroup tls = top.section("tls", Keys.TLS);
    List<InetSocketAddress> listen = listeners(tls, PeerReader.TLS_PORT);
    Path certificate = tls.require("certificate", this::file);
    Path privateKey = tls.require("private-key", this::file);
    Path clientCa = tls.find("client-ca", this::file);
    return certificate == null || privateKey == null
        ? null
        : new Config.TlsListener(listen, certificate, privateKey, clientCa);
  }

  AdminAccess admin() {
    SettingGroup admin = top.section("admin", Keys.ADMIN);
    return new AdminAccess(
        admin.get("listen", ServerSettings::adminListener, socket("127.0.0.1", ADMIN_PORT)),
        top.get("state-dir", Values::path, top.node().file().resolveSibling("state")));
  }

  int workers() {
    return top.get(
        "workers",
        node -> Values.integer(node, 1, MAX_WORKERS),
        Runtime.getRuntime().availableProcessors());
  }

  @Nullable String nsid() {
    String nsid = top.override("nsid", Values::text, null);
    if (nsid != null && nsid.getBytes(UTF_8).length > MAX_NSID_LENGTH) {
      top.error("nsid", "nsid cannot be longer than " + MAX_NSID_LENGTH + " octets");
    }
    return nsid;
  }

  Config.Identity identity() {
    SettingGroup identity = top.section("identity", Keys.IDENTITY);
    return new Config.Identity(
        identity.override("id", ServerSettings::txtString, null),
        identity.override("version", ServerSettings::txtString, null));
  }

  Config.@Nullable Dnstap dnstap() {
    if (top.items("dnstap").isEmpty()) {
      return null;
    }
    SettingGroup dnstap = top.section("dnstap", Keys.DNSTAP);
    boolean socket = dnstap.has("socket");
    if (socket == dnstap.has("file")) {
      top.error("dnstap", "dnstap takes either a file or a socket");
    }
    Path path = dnstap.find(socket ? "socket" : "file", Values::path);
    boolean queries = dnstap.get("queries", Values::bool, true);
    boolean responses = dnstap.get("responses", Values::bool, true);
    return path == null ? null : new Config.Dnstap(path, socket, queries, responses);
  }

  byte @Nullable [] cookieSecret() {
    return top.items("cookies").isEmpty()
        ? null
        : Secrets.read(top.section("cookies", Keys.SECRET), Secrets::cookie);
  }

  Config.@Nullable RateLimit rateLimit() {
    if (top.items("rate-limit").isEmpty()) {
      return null;
    }
    SettingGroup limit = top.section("rate-limit", Keys.RATE_LIMIT);
    Integer rate = limit.require("responses-per-second", Values::positive);
    int slip = limit.get("slip", node -> Values.integer(node, 0, 100), DEFAULT_SLIP);
    return rate == null ? null : new Config.RateLimit(rate, slip);
  }

  Limits limits() {
    Limits usual = Limits.DEFAULTS;
    if (!top.has("limits")) {
      return usual;
    }
    SettingGroup limits = top.section("limits", Keys.LIMITS);
    return new Limits(
        limits.get("zone-records", Values::positive, usual.zoneRecords()),
        limits.get(
            "zone-size", node -> Values.size(node, 1, Limits.MAX_ZONE_SIZE), usual.zoneSize()),
        limits.get("connect-time", Values::positiveDuration, usual.connectTime()),
        limits.get("transfer-idle", Values::positiveDuration, usual.transferIdle()),
        limits.get("transfer-time", Values::positiveDuration, usual.transferTime()),
        limits.get("transfers-in", Values::positive, usual.transfersIn()),
        limits.get("transfers-per-primary", Values::positive, usual.transfersPerPrimary()),
        limits.get("transfers-out", Values::positive, usual.transfersOut()),
        limits.get("tcp-connections", Values::positive, usual.tcpConnections()),
        limits.get("tcp-connections-per-client", Values::positive, usual.tcpConnectionsPerClient()),
        limits.get("tcp-idle", Values::positiveDuration, usual.tcpIdle()),
        limits.get("tcp-stall", Values::positiveDuration, usual.tcpStall()),
        limits.get(
            "include-depth",
            node -> Values.integer(node, 0, MAX_INCLUDE_DEPTH),
            usual.includeDepth()),
        limits.get("generate-range", Values::positive, usual.generateRange()),
        limits.get(
            "admin-request-size",
            node -> (int) Values.size(node, 1, 1 << 30),
            usual.adminRequestSize()),
        limits.get("notify-rate", Values::positive, usual.notifyRate()),
        limits.get("probe-rate", Values::positive, usual.probeRate()),
        limits.get("update-queue", Values::positive, usual.updateQueue()),
        limits.get("update-records", Values::positive, usual.updateRecords()));
  }

  Config.Monitoring monitoring() {
    SettingGroup log = top.section("log", Keys.LOG);
    return new Config.Monitoring(
        log.get("level", ServerSettings::level, Config.LogLevel.INFO),
        log.get("format", node -> Values.oneOf(node, "text", "json"), "text").equals("json"),
        top.section("metrics", Keys.METRICS).get("per-zone", Values::bool, true),
        top.items("webhook").isEmpty()
            ? null
            : top.section("webhook", Keys.WEBHOOK).require("url", ServerSettings::url));
  }

  private static List<InetSocketAddress> listeners(SettingGroup section, int port) {
    if (!section.has("listen")) {
      return List.of(socket("0.0.0.0", port), socket("::", port));
    }
    if (section.items("listen").isEmpty()) {
      section.error("listen", "listen needs at least one address");
    }
    Set<InetSocketAddress> seen = new HashSet<>();
    return section.list(
        "listen",
        node -> {
          InetSocketAddress address = Endpoint.listener(node, port);
          if (!seen.add(address)) {
            throw new IllegalArgumentException(Addresses.format(address) + " is listed twice");
          }
          return address;
        },
        List.of());
  }

  private static InetSocketAddress adminListener(Setting node) {
    List<Setting> items = Values.items(node);
    return Endpoint.listener(items.size() == 1 ? items.get(0) : node, ADMIN_PORT);
  }

  private static InetSocketAddress socket(String literal, int port) {
    return new InetSocketAddress(Addresses.parseLiteral(literal).orElseThrow(), port);
  }

  private Path file(Setting node) {
    return Values.expectedFile(node, top.problems());
  }

  private static String txtString(Setting node) {
    String text = Values.text(node);
    if (text.getBytes(UTF_8).length > MAX_TXT_LENGTH) {
      throw new IllegalArgumentException("it cannot be longer than " + MAX_TXT_LENGTH + " octets");
    }
    return text;
  }

  private static Config.LogLevel level(Setting node) {
    return Config.LogLevel.valueOf(
        Values.oneOf(node, "debug", "info", "warn", "error").toUpperCase(Locale.ROOT));
  }

  /** The URL may hold a token, so no message repeats it. */
  private static URI url(Setting node) {
    try {
      URI url = new URI(Values.text(node).strip());
      boolean web =
          "https".equalsIgnoreCase(url.getScheme()) || "http".equalsIgnoreCase(url.getScheme());
      if (!web || url.getHost() == null) {
        throw new IllegalArgumentException("it must start with https:// or http:// and a host");
      }
      return url;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("not a URL: " + e.getReason());
    }
  }
}
