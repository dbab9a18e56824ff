package org.zoneferry.replication;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.loop.Latest;
import org.zoneferry.loop.Moment;
import org.zoneferry.replication.downstream.Secondaries;
import org.zoneferry.replication.downstream.SecondaryNote;
import org.zoneferry.replication.state.Phase;
import org.zoneferry.replication.state.ZoneState;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.integrity.SignatureExpiry;

/** Makes the world agree with a zone's state: status table, catalog, alarm and secondaries. */
final class Showcase {
  private static final Logger LOG = LoggerFactory.getLogger(Showcase.class);

  private static final Duration RETRY = Duration.ofSeconds(1);

  /** Spaces the scans of a large zone that changes often: ten seconds for a million records. */
  private static final int SCANNED_PER_MILLISECOND = 100;

  private final Parts parts;
  private final Secondaries secondaries;
  private final Latest<Zone> signatures;
  private Catalog.@Nullable Entry entry;

  /** When the zone's one alarm rings, which serves for its next check and for its expiry. */
  private @Nullable Instant alarm;

  /** The two consumers are told of the secondaries, and of the first signature's expiry. */
  Showcase(Parts parts, Consumer<List<SecondaryNote>> notes, Consumer<Optional<Instant>> expiry) {
    this.parts = parts;
    secondaries = new Secondaries(parts.outreach(), notes);
    signatures = new Latest<>(zone -> scan(zone, expiry));
  }

  Secondaries secondaries() {
    return secondaries;
  }

  /** The secondaries come last, so that a version answers before it is announced. */
  void show(ZoneState before, ZoneState state, Moment now) {
    parts.table().put(state);
    Catalog.Entry wanted = state.entry(now);
    if (state.restored() && !wanted.equals(entry)) { // until then a predecessor's version answers
      entry = wanted;
      parts.env().catalog().put(state.name(), wanted);
    }
    if (!state.isPaused()) {
      ringBy(
          state, state.checking().activity() == null ? state.freshness().nextCheck() : null, now);
      ringBy(state, state.phase().answers() ? state.freshness().expiry(now) : null, now);
    }
    ringUntilDone(state, state.recordsDue(now), now);
    ringUntilDone(state, state.signingDue(now), now);
    if (before.phase() != state.phase() && (before.restored() || state.phase() != Phase.OK)) {
      if (state.phase() == Phase.EXPIRED) {
        LOG.error("{} has expired, and gets SERVFAIL until a primary confirms it", state.name());
      }
      parts.env().observer().stateChanged(new ZoneStatus(before, now), new ZoneStatus(state, now));
    }
    Zone zone = state.copy().zone();
    boolean newVersion = state.copy().number() != before.copy().number();
    if (state.listed() != null && (newVersion || before.listed() == null)) {
      parts.listChanged().run();
    }
    Zone old = before.copy().zone();
    if (newVersion && zone != null && (zone.isSigned() || (old != null && old.isSigned()))) {
      signatures.offer(zone);
    }
    if (newVersion
        || before.phase() != state.phase()
        || !secondaries.isFor(state.config().settings())) {
      secondaries.follow(
          state.config().settings(), state.edition(), newVersion && before.restored());
    }
  }

  /** The alarm has rung, or was set by a clock that has moved since. */
  void forgetAlarm() {
    alarm = null;
  }

  /**
   * Only an earlier time moves the alarm; after it has rung, the later ones are asked for again.
   */
  private void ringBy(ZoneState state, @Nullable Instant time, Moment now) {
    if (time != null && (alarm == null || time.isBefore(alarm))) {
      alarm = time;
      parts.env().timers().set(state.name(), now.alarmFor(time));
    }
  }

  private void ringUntilDone(ZoneState state, @Nullable Instant due, Moment now) {
    ringBy(state, due == null || due.isAfter(now.steady()) ? due : now.steady().plus(RETRY), now);
  }

  private CompletableFuture<?> scan(Zone zone, Consumer<Optional<Instant>> report) {
    Environment env = parts.env();
    Duration rest = Duration.ofMillis(zone.recordCount() / SCANNED_PER_MILLISECOND);
    return env.workers()
        .offLoop(() -> SignatureExpiry.earliest(zone, env.clock().instant()))
        .thenAccept(expiry -> report.accept(expiry.filter(time -> zone.isSigned())))
        .thenCompose(told -> env.loop().delay(rest));
  }
}
