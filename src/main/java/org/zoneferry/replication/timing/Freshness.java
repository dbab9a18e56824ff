package org.zoneferry.replication.timing;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.zoneferry.loop.Moment;

/**
 * Where a zone stands with its timers, in steady time.
 *
 * @param expires null on a primary, and before there is a copy
 * @param failures the checks that have failed since the last good one
 */
public record Freshness(
    @Nullable Instant lastGood, @Nullable Instant expires, Instant nextCheck, int failures) {

  /** The end of the copy's life, which a leap of the clock brings nearer until it is undone. */
  public @Nullable Instant expiry(Moment now) {
    return expires == null ? null : expires.minus(leap(now));
  }

  public boolean isExpired(Moment now) {
    Instant expiry = expiry(now);
    return expiry != null && !now.steady().isBefore(expiry);
  }

  /** Expired whatever the wall clock says. Only then may an older serial replace the copy. */
  public boolean hasRunOut(Moment now) {
    return expires != null && !now.steady().isBefore(expires);
  }

  public @Nullable Instant shownLastGood(Moment now) {
    return lastGood == null ? null : now.shown(lastGood.minus(leap(now)));
  }

  public @Nullable Instant shownExpiry(Moment now) {
    return expires == null ? null : now.shown(expires.minus(leap(now)));
  }

  public Freshness dueNow(Moment now) {
    return new Freshness(lastGood, expires, now.steady(), failures);
  }

  /** An expired copy gets this much longer. */
  public Freshness withGrace(Duration grace, Moment now) {
    Instant end = now.steady().plus(grace).plus(leap(now));
    return isExpired(now) ? new Freshness(lastGood, end, nextCheck, failures) : this;
  }

  private Duration leap(Moment now) {
    return lastGood == null ? Duration.ZERO : now.leapSince(lastGood);
  }
}
