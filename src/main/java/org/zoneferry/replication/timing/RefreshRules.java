package org.zoneferry.replication.timing;

import java.time.Duration;
import java.time.Instant;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.dns.Soa;
import org.zoneferry.loop.Moment;

/**
 * The refresh, retry and expire rules of RFC 1034 section 4.3.5, as functions from a state and an
 * event to the next state. They read no clock and do nothing.
 *
 * @param expiring whether the zone is a secondary
 */
public record RefreshRules(
    ZoneSettings.TimerBounds bounds, boolean expiring, RandomGenerator random) {
  private static final double MAX_JITTER = 0.1;
  private static final Duration FIRST_BACKOFF = Duration.ofSeconds(1);
  private static final Duration MAX_BACKOFF = Duration.ofMinutes(1);

  /** How far ahead a stored time may lie before the clock that wrote it is distrusted. */
  private static final Duration CLOCK_TOLERANCE = Duration.ofSeconds(2);

  /** After a restart. Downtime counts, and a check is due, since a NOTIFY may have been missed. */
  public Freshness restored(
      @Nullable Soa soa, @Nullable Instant lastGood, @Nullable Instant expires, Moment moment) {
    Instant now = moment.steady();
    if (soa == null || !expiring) {
      return new Freshness(lastGood, null, now, 0);
    }
    if (lastGood == null || lastGood.isAfter(now.plus(CLOCK_TOLERANCE))) {
      return new Freshness(null, now, now, 0);
    }
    return new Freshness(
        lastGood, expires != null ? expires : lastGood.plus(lifetime(soa)), now, 0);
  }

  /** A primary has the version that we have. Its own expiry can only prolong ours (RFC 7314). */
  public Freshness confirmed(
      Freshness before, @Nullable Soa soa, @Nullable Vouch vouch, Moment now) {
    if (soa == null) { // it has the held one, and there is nothing to serve
      return failed(
          new Freshness(now.steady(), null, now.steady(), before.failures()), null, false, now);
    }
    Instant expires = expiry(soa, vouch, now.steady());
    Instant earlier = before.expiry(now);
    boolean keepsEarlier =
        vouch != null && expires != null && earlier != null && earlier.isAfter(expires);
    return good(soa, keepsEarlier ? earlier : expires, now.steady());
  }

  /** A new version came from the zone's source. */
  public Freshness renewed(Soa soa, @Nullable Vouch vouch, Moment now) {
    return good(soa, expiry(soa, vouch, now.steady()), now.steady());
  }

  /**
   * A check failed. With nothing to serve, or through a fault of our own, the retries start quickly
   * and back off, for ever.
   */
  public Freshness failed(Freshness before, @Nullable Soa soa, boolean localFault, Moment moment) {
    Instant now = moment.steady();
    Duration backoff =
        min(FIRST_BACKOFF.multipliedBy(1L << Math.min(before.failures(), 16)), MAX_BACKOFF);
    Duration wait =
        soa == null
            ? backoff
            : Duration.ofSeconds(expiring ? soa.retry() : Math.min(soa.retry(), soa.refresh()));
    if (localFault || before.isExpired(moment)) {
      wait = min(wait, backoff);
    }
    wait =
        clamp(beforeExpiry(wait, before.expiry(moment), now), bounds.minRetry(), bounds.maxRetry());
    return new Freshness(
        before.lastGood(), before.expires(), now.plus(jitter(wait)), before.failures() + 1);
  }

  private Freshness good(Soa soa, @Nullable Instant expires, Instant now) {
    Duration wait = beforeExpiry(Duration.ofSeconds(soa.refresh()), expires, now);
    wait = clamp(wait, bounds.minRefresh(), bounds.maxRefresh());
    return new Freshness(now, expires, now.plus(jitter(wait)), 0);
  }

  /** A secondary's time is never lengthened, or two that follow each other would live for ever. */
  private @Nullable Instant expiry(Soa soa, @Nullable Vouch vouch, Instant now) {
    if (!expiring || vouch == null) {
      return expiring ? now.plus(lifetime(soa)) : null;
    }
    Duration left = vouch.left();
    return vouch.askedAt().plus(left == null ? lifetime(soa) : min(left, lifetime(soa)));
  }

  /** A zone lives at least long enough for one refresh and one retry. */
  private Duration lifetime(Soa soa) {
    return max(
        Duration.ofSeconds(soa.expire()),
        max(bounds.minExpire(), bounds.minRefresh().plus(bounds.minRetry())));
  }

  /** However long the SOA says to wait, a check comes while the zone can still be saved. */
  private static Duration beforeExpiry(Duration wait, @Nullable Instant expires, Instant now) {
    return expires == null || !expires.isAfter(now)
        ? wait
        : min(wait, Duration.ofMillis(Duration.between(now, expires).toMillis() / 2));
  }

  /** Spreads the checks of many zones. It only shortens, so that no deadline is missed. */
  private Duration jitter(Duration wait) {
    return wait.minusMillis((long) (wait.toMillis() * MAX_JITTER * random.nextDouble()));
  }

  private static Duration clamp(Duration value, Duration low, Duration high) {
    return max(low, min(value, high));
  }

  private static Duration min(Duration a, Duration b) {
    return a.compareTo(b) <= 0 ? a : b;
  }

  private static Duration max(Duration a, Duration b) {
    return a.compareTo(b) >= 0 ? a : b;
  }
}
