package org.zoneferry.config;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Audience;

/**
 * The settings that zones can inherit from {@code defaults}. Zones with equal settings share one
 * instance.
 *
 * @param allowNotify who may send NOTIFY besides the zone's primaries
 * @param secondaries the {@code notify} targets
 * @param requestIxfr whether a secondary asks for incremental transfers
 * @param allowQuery null if everyone may query
 * @param allowUpdate who may update a primary zone, or whose updates a secondary forwards
 * @param sign null unless this server signs the zone
 * @param notifyNs null unless the hosts in the NS records are secondaries too
 */
public record ZoneSettings(
    TimerBounds timers,
    AccessList allowTransfer,
    AccessList allowNotify,
    List<Peer> secondaries,
    boolean requestIxfr,
    Zonemd zonemd,
    Guard guard,
    History history,
    @Nullable QueryAccess allowQuery,
    @Nullable NotifyNs notifyNs,
    List<UpdateRule> allowUpdate,
    @Nullable SignSettings sign) {

  public static final ZoneSettings DEFAULTS =
      new ZoneSettings(
          TimerBounds.DEFAULTS,
          AccessList.NOBODY,
          AccessList.NOBODY,
          List.of(),
          true,
          Zonemd.OFF,
          Guard.DEFAULTS,
          History.DEFAULTS,
          null,
          null,
          List.of(),
          null);

  /** Who may query the zone; null for everyone. */
  public @Nullable Audience audience() {
    return allowQuery == null ? null : allowQuery.audience();
  }

  /** {@code sources} are the local addresses to send from, one for each family at most. */
  public record NotifyNs(List<InetAddress> sources) {}

  /** Clamps on the SOA's timers. No minimum is below a second or above its maximum. */
  public record TimerBounds(
      Duration minRefresh,
      Duration maxRefresh,
      Duration minRetry,
      Duration maxRetry,
      Duration minExpire) {
    public static final TimerBounds DEFAULTS =
        new TimerBounds(
            Duration.ofSeconds(2),
            Duration.ofDays(1),
            Duration.ofSeconds(1),
            Duration.ofHours(1),
            Duration.ofSeconds(3));
  }

  /** What to do about a zone's digest (RFC 8976). Only primary zones can generate one. */
  public enum Zonemd {
    OFF,
    VERIFY,
    REQUIRE,
    GENERATE
  }

  /**
   * What makes the server hold a new version back.
   *
   * @param maxShrink the percentage of its records that a version may lose; 100 is no guard
   * @param maxMemberLoss the same for the members of a catalog zone that has ten or more
   * @param dnssec whether signatures and the denial chain must be valid
   * @param trustAnchor DS or DNSKEY records that must vouch for the zone's keys; implies dnssec
   * @param signatureWarning how long before its signatures run out the status warns
   */
  public record Guard(
      double maxShrink,
      double maxMemberLoss,
      boolean dnssec,
      @Nullable Path trustAnchor,
      Duration signatureWarning) {
    public static final Guard DEFAULTS = new Guard(100, 50, false, null, Duration.ofDays(3));
  }

  /** How many versions are kept for IXFR and rollback, and in how many octets. */
  public record History(int maxVersions, long maxSize) {
    public static final History DEFAULTS = new History(100, 256L << 20);
  }
}
