package org.zoneferry.replication;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.zoneferry.zone.Zone;

/** When one zone is next checked and when it expires, kept right even if the clock is set. */
final class Schedule {
  private final Replica replica;
  private final Environment env;
  private Freshness freshness;

  /** When the zone's one alarm rings, which serves for its next check and for its expiry. */
  private @Nullable Instant alarm;

  /** The latest time seen, so that a clock set back cannot revive the zone before it is noticed. */
  private Instant latestTime;

  /** The steps back that the task under way does not know of. */
  private Duration pendingStep = Duration.ZERO;

  Schedule(Replica replica) {
    this.replica = replica;
    env = replica.env();
    latestTime = env.now();
    freshness = new Freshness(null, null, latestTime, 0);
  }

  Freshness freshness() {
    return freshness;
  }

  void set(Freshness newFreshness) {
    freshness = newFreshness;
  }

  RefreshRules rules() {
    return new RefreshRules(
        replica.config().settings().timers(), replica.isSecondary(), env.random());
  }

  /** A paused zone does not expire: the operator asked for it to be served as it is. */
  @Nullable Instant expires() {
    return replica.saved().paused() ? null : freshness.expires();
  }

  boolean isExpired() {
    Instant now = env.now();
    latestTime = now.isAfter(latestTime) ? now : latestTime;
    return !replica.saved().paused() && freshness.isExpiredAt(latestTime);
  }

  /** The source has the served version, or the held one. */
  void confirm(@Nullable Instant peerExpiry) {
    Zone zone = replica.zone();
    Instant now = env.now();
    freshness =
        zone == null
            ? rules().failed(new Freshness(now, null, now, freshness.failures()), null, false, now)
            : rules().confirmed(freshness, zone.soa(), peerExpiry, now);
    replica.changed();
  }

  void retryLater(boolean localFault) {
    Zone zone = replica.zone();
    freshness = rules().failed(freshness, zone == null ? null : zone.soa(), localFault, env.now());
  }

  /** While a check runs, only the expiry of what is served needs an alarm. */
  void setAlarm(@Nullable Instant expiry) {
    ringBy(awaitsCheck() ? freshness.nextCheck() : null);
    ringBy(expiry);
  }

  void onAlarm() {
    alarm = null;
    if (awaitsCheck() && !env.now().isBefore(freshness.nextCheck())) {
      replica.checks().request(new Trigger.Routine(false));
    }
    replica.changed();
  }

  /** After a step forwards, time may really have passed, as in a suspended machine. */
  void onClockStep(Duration step) {
    latestTime = env.now();
    if (step.isNegative()) {
      replica.checks().interrupt();
      shift(step);
      pendingStep = pendingStep.plus(step);
      replica.tasks().idle().thenRun(() -> pendingStep = pendingStep.minus(step));
    }
    replica.checks().request(new Trigger.Routine(false));
    onAlarm();
  }

  /** Corrects the times of a version that was on its way while the clock was set back. */
  void applyPendingStep() {
    if (!pendingStep.isZero()) {
      shift(pendingStep);
    }
  }

  private void shift(Duration step) {
    freshness = freshness.shiftedBy(step, env.now());
    if (replica.zone() != null && !replica.isClosed()) {
      replica.save();
    }
  }

  private boolean awaitsCheck() {
    return replica.isFollowing() && !replica.checks().isBusy();
  }

  /**
   * Only an earlier time moves the alarm; after it has rung, the later ones are asked for again.
   */
  private void ringBy(@Nullable Instant time) {
    if (time != null && (alarm == null || time.isBefore(alarm))) {
      alarm = time;
      env.timers().set(replica.name(), time);
    }
  }
}
