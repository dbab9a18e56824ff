package org.zoneferry.config;

import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.TsigKey;

/**
 * A whole, valid configuration. Paths are absolute.
 *
 * @param file the file it was read from
 * @param nsid what the server calls itself in NSID options (RFC 5001); null leaves them unanswered
 * @param cookieSecret 16 octets, shared by the servers of an anycast set; null for a random one
 * @param allowInverse the clients whose inverse queries are answered
 * @param ignore the networks that get no reply at all
 * @param zones one entry for each name
 * @param warnings things that are valid but unwise, each with its file and line
 */
public record Config(
    Path file,
    List<InetSocketAddress> listen,
    @Nullable TlsListener tls,
    InetSocketAddress adminListen,
    Path stateDir,
    int workers,
    Map<Name, TsigKey> keys,
    @Nullable String nsid,
    byte @Nullable [] cookieSecret,
    @Nullable RateLimit rateLimit,
    AccessList allowInverse,
    AccessList ignore,
    Identity identity,
    @Nullable Dnstap dnstap,
    @Nullable ResolverSettings resolver,
    @Nullable Ien61Settings ien61,
    Limits limits,
    Monitoring monitoring,
    List<ZoneConfig> zones,
    WrittenConfig written,
    List<String> warnings) {

  Config withZones(List<ZoneConfig> zones, WrittenConfig written) {
    return new Config(
        file,
        listen,
        tls,
        adminListen,
        stateDir,
        workers,
        keys,
        nsid,
        cookieSecret,
        rateLimit,
        allowInverse,
        ignore,
        identity,
        dnstap,
        resolver,
        ien61,
        limits,
        monitoring,
        zones,
        written,
        warnings);
  }

  /**
   * Where the server speaks DNS over TLS (RFC 9103). The files are PEM.
   *
   * @param clientCa if set, clients must show a certificate that it signed
   */
  public record TlsListener(
      List<InetSocketAddress> listen, Path certificate, Path privateKey, @Nullable Path clientCa) {}

  /** The texts that answer CH TXT queries. A query for one that is null is refused. */
  public record Identity(@Nullable String id, @Nullable String version) {}

  /** Where dnstap events go: to a file or, if {@code socket}, to a Unix socket. */
  public record Dnstap(Path path, boolean socket, boolean queries, boolean responses) {}

  /**
   * Response rate limiting for UDP.
   *
   * @param slip every n-th response over the limit goes out empty and truncated; 0 drops them all
   */
  public record RateLimit(int responsesPerSecond, int slip) {}

  /**
   * Logs, metrics and the webhook.
   *
   * @param webhook may hold a secret, so only its host is ever logged
   */
  public record Monitoring(
      LogLevel logLevel, boolean jsonLogs, boolean zoneMetrics, @Nullable URI webhook) {}

  /** The least severe messages that are logged. */
  public enum LogLevel {
    DEBUG,
    INFO,
    WARN,
    ERROR
  }
}
