package org.zoneferry.replication.state;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Soa;
import org.zoneferry.loop.Cancellation;
import org.zoneferry.loop.Moment;
import org.zoneferry.replication.downstream.Edition;
import org.zoneferry.replication.members.PlannedZone;
import org.zoneferry.replication.publish.Candidate;
import org.zoneferry.replication.publish.Copy;
import org.zoneferry.replication.source.Activity;
import org.zoneferry.replication.source.Inquiry;
import org.zoneferry.replication.source.PrimaryNote;
import org.zoneferry.replication.source.Progress;
import org.zoneferry.replication.source.Trigger;
import org.zoneferry.replication.timing.Freshness;
import org.zoneferry.replication.timing.RefreshRules;
import org.zoneferry.replication.timing.Vouch;
import org.zoneferry.sign.keys.Outlook;
import org.zoneferry.store.SavedState;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.Zone;

/**
 * All there is to know of one zone, for any thread. Each method gives the state after an event, and
 * does nothing.
 *
 * @param restored whether the store has been read; until then {@code copy} is empty
 * @param phase as of the last {@link #at}
 */
public record ZoneState(
    PlannedZone placement,
    boolean restored,
    Copy copy,
    Freshness freshness,
    Checking checking,
    Remarks remarks,
    Phase phase) {

  public static ZoneState unread(PlannedZone placement, Moment now) {
    Freshness due = new Freshness(null, null, now.steady(), 0);
    return new ZoneState(
            placement, false, Copy.NONE, due, Checking.NOT_YET, Remarks.NONE, Phase.EMPTY)
        .placed(placement);
  }

  public ZoneConfig config() {
    return placement.config();
  }

  public Name name() {
    return config().name();
  }

  public boolean isPaused() {
    return copy.saved().paused();
  }

  /** A paused zone does not expire: the operator asked for it to be served as it is. */
  public @Nullable Instant shownExpiry(Moment now) {
    return isPaused() ? null : freshness.shownExpiry(now);
  }

  public Catalog.Entry entry(Moment now) {
    if (phase.answers()) {
      return new Catalog.Served(
          requireNonNull(copy.zone()), shownExpiry(now), config().isCatalogZone());
    }
    return phase == Phase.EMPTY ? Catalog.Unavailable.EMPTY : Catalog.Unavailable.EXPIRED;
  }

  /** The members of a consumed catalog zone, unless there is no copy to go by. */
  public @Nullable CatalogZone listed() {
    return config().catalog() != null && phase.answers() ? copy.members() : null;
  }

  public @Nullable Edition edition() {
    Zone zone = copy.zone();
    return zone == null
        ? null
        : new Edition(
            zone.soaRecord(),
            requireNonNull(copy.version()),
            phase.answers(),
            !config().isSecondary() || copy.hasKeys());
  }

  /** The copy as the store should hold it. */
  public Copy stored(Moment now) {
    SavedState saved = copy.saved().withOwner(placement.owner());
    return copy.with(saved.withTimes(freshness.shownLastGood(now), freshness.shownExpiry(now)));
  }

  /** Whether it is time for a routine check. */
  public boolean isDue(Moment now) {
    return checking.activity() == null
        && !isPaused()
        && !now.steady().isBefore(freshness.nextCheck());
  }

  /** When, in steady time, a record that an update added is next due to go. */
  public @Nullable Instant recordsDue(Moment now) {
    Instant next = copy.updates().nextExpiry();
    return next == null || isPaused() || copy.zone() == null ? null : now.steadyWhenSettled(next);
  }

  /** When, in steady time, its keys and signatures next need a look. A pause stops neither. */
  public @Nullable Instant signingDue(Moment now) {
    return !copy.hasKeys() || copy.zone() == null
        ? null
        : now.steadyWhenSettled(
            Outlook.due(
                requireNonNull(copy.keys()),
                config().settings().sign(),
                remarks.outlook(),
                remarks.signaturesExpire()));
  }

  public Inquiry inquiry(
      Trigger trigger, Moment now, Cancellation cancellation, Consumer<Progress> progress) {
    Copy known = trigger instanceof Trigger.Review ? copy.holding(null) : copy;
    return new Inquiry(
        config(),
        known,
        freshness.hasRunOut(now),
        checking.primaries(),
        trigger,
        cancellation,
        progress);
  }

  /** The outcome of work that changed nothing. */
  public Outcome current() {
    return new Outcome.Unchanged("serial " + copy.serial() + " is current");
  }

  /** The state as time has left it. */
  public ZoneState at(Moment now) {
    Phase next = phaseAt(now);
    return next == phase
        ? this
        : new ZoneState(placement, restored, copy, freshness, checking, remarks, next);
  }

  public ZoneState placed(PlannedZone next) {
    List<PrimaryNote> notes = PrimaryNote.of(next.config().primaries(), checking.primaries());
    Checking kept = new Checking(checking.activity(), checking.failure(), notes);
    return new ZoneState(next, restored, copy, freshness, kept, remarks, phase);
  }

  public ZoneState doing(@Nullable Activity activity) {
    return with(new Checking(activity, checking.failure(), checking.primaries()));
  }

  public ZoneState after(Progress progress, RefreshRules rules, Moment now) {
    if (progress instanceof Progress.Confirmed confirmed) {
      return with(rules.confirmed(freshness, copy.soa(), confirmed.vouch(), now));
    }
    return progress instanceof PrimaryNote note
        ? with(new Checking(checking.activity(), checking.failure(), note.in(checking.primaries())))
        : doing((Activity) progress);
  }

  /** The timers that go with a candidate, should it be taken. */
  public Freshness freshnessWith(
      Candidate candidate, @Nullable Vouch vouch, RefreshRules rules, Moment now) {
    Soa soa = candidate.zone().soa();
    if (!candidate.isInput()) {
      return rules.restored(soa, freshness.lastGood(), freshness.expires(), now);
    }
    // A later version is no staler than ours, however little time its sender has left.
    Soa ours = copy.soa();
    return ours != null && soa.serial().isNewerThan(ours.serial()) && soa.expire() >= ours.expire()
        ? rules.confirmed(freshness, soa, vouch, now)
        : rules.renewed(soa, vouch, now);
  }

  /** After a candidate was published, or found to say what is served. */
  public ZoneState taking(Copy next, Candidate candidate, Freshness timers) {
    return candidate.isUpdate() ? with(next) : with(next).with(timers).succeeded();
  }

  public ZoneState failed(Outcome.Failed failure, RefreshRules rules, Moment now) {
    return with(rules.failed(freshness, copy.soa(), failure.local(), now))
        .with(new Checking(checking.activity(), failure, checking.primaries()));
  }

  public ZoneState succeeded() {
    return with(new Checking(checking.activity(), null, checking.primaries()));
  }

  public ZoneState with(Copy next) {
    return new ZoneState(placement, true, next, freshness, checking, remarks, phase);
  }

  public ZoneState with(Freshness next) {
    return new ZoneState(placement, restored, copy, next, checking, remarks, phase);
  }

  public ZoneState with(Remarks next) {
    return new ZoneState(placement, restored, copy, freshness, checking, next, phase);
  }

  private ZoneState with(Checking next) {
    return new ZoneState(placement, restored, copy, freshness, next, remarks, phase);
  }

  private Phase phaseAt(Moment now) {
    if (copy.zone() == null) {
      return Phase.EMPTY;
    }
    if (isPaused()) {
      return Phase.PAUSED;
    }
    if (freshness.isExpired(now)) {
      return Phase.EXPIRED;
    }
    return copy.hold() != null ? Phase.HELD : checking.failure() == null ? Phase.OK : Phase.STALE;
  }
}
