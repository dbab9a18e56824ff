package org.zoneferry.replication;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.store.Hold;
import org.zoneferry.store.TransferSummary;

/**
 * One row of the status table (RFC 883): an immutable picture of a zone, for any thread.
 *
 * @param catalog the catalog zone that the zone is a member of
 */
public record ZoneStatus(
    Name name,
    boolean secondary,
    State state,
    @Nullable Serial serial,
    @Nullable Integer records,
    @Nullable Instant lastRefresh,
    @Nullable Instant nextRefresh,
    @Nullable Instant expires,
    @Nullable TransferSummary lastTransfer,
    Outcome.@Nullable Failed failure,
    @Nullable Hold hold,
    List<String> warnings,
    @Nullable Signatures signatures,
    @Nullable Name catalog,
    List<Primary> primaries,
    List<Secondary> secondaries,
    @Nullable Refused lastRefused) {

  /** From the worst to the best. */
  public enum State {
    EXPIRED,
    EMPTY,
    HELD,
    STALE,
    PAUSED,
    OK;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What a primary last said, and what it last did wrong. */
  public record Primary(Peer peer, @Nullable Serial serial, @Nullable String error) {}

  /**
   * What is known of a downstream server.
   *
   * @param inSync null until it has been probed
   * @param behindSince when the oldest version that it lacks was published
   */
  public record Secondary(
      Peer peer,
      @Nullable Serial serial,
      @Nullable Boolean inSync,
      @Nullable Instant behindSince,
      @Nullable Instant lastProbe,
      @Nullable String error) {
    public @Nullable Long lagSeconds(Instant now) {
      if (inSync == null) {
        return null;
      }
      return behindSince == null ? 0 : Math.max(0, Duration.between(behindSince, now).toSeconds());
    }
  }

  /** When the zone's first signature runs out, and from when that is worth a warning. */
  public record Signatures(Instant expire, Instant warnFrom) {}

  /** A NOTIFY or a transfer request that was turned away. */
  public record Refused(String request, String from, Instant at, String reason) {}

  public String role() {
    return secondary ? "secondary" : "primary";
  }

  /** Why the zone is not current; null if it is. */
  public @Nullable String error() {
    if (hold != null) {
      return failure == null
          ? explain(hold)
          : explain(hold) + "; the last check failed: " + failure.message();
    }
    if (failure != null || state != State.EXPIRED) {
      return failure == null ? null : failure.message();
    }
    return lastRefresh == null
        ? "the stored time of the last good check lies in the future, so the copy waits for a primary to confirm it: check the clock"
        : "no primary has confirmed a copy that is still valid within the SOA's expire time: check the primaries, and their own sources";
  }

  /** The warnings, with one about signatures when it is time. */
  public List<String> warnings(Instant now) {
    if (signatures == null || now.isBefore(signatures.warnFrom)) {
      return warnings;
    }
    String tense =
        now.isBefore(signatures.expire)
            ? "signatures start to expire at "
            : "signatures have been expiring since ";
    return Stream.concat(
            Stream.of(tense + signatures.expire + ": sign the zone again"), warnings.stream())
        .toList();
  }

  /** Whether a secondary is known to be behind or out of reach. */
  public boolean isLagging() {
    for (Secondary downstream : secondaries) {
      if (Boolean.FALSE.equals(downstream.inSync)) {
        return true;
      }
    }
    return false;
  }

  static String explain(Hold hold) {
    return "serial "
        + hold.serial()
        + " ("
        + hold.source()
        + ") is held, because "
        + hold.reason()
        + ": see it with diff, then approve it or correct the source";
  }
}
