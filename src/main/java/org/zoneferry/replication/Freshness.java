package org.zoneferry.replication;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Where a zone stands with its timers.
 *
 * @param expires null on a primary, and before there is a copy
 * @param failures the checks that have failed since the last good one
 */
record Freshness(
    @Nullable Instant lastGood, @Nullable Instant expires, Instant nextCheck, int failures) {
  boolean isExpiredAt(Instant now) {
    return expires != null && !now.isBefore(expires);
  }

  /** The same stretches of time on a clock that was set back, with a check due at once. */
  Freshness shiftedBy(Duration step, Instant now) {
    return new Freshness(
        lastGood == null ? null : lastGood.plus(step),
        expires == null ? null : expires.plus(step),
        now,
        failures);
  }

  Freshness withNextCheck(Instant time) {
    return new Freshness(lastGood, expires, time, failures);
  }

  Freshness withExpiry(@Nullable Instant time) {
    return new Freshness(lastGood, time, nextCheck, failures);
  }
}
