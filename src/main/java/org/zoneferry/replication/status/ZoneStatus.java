package org.zoneferry.replication.status;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.SignSettings;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.loop.Moment;
import org.zoneferry.replication.downstream.SecondaryNote;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.state.Phase;
import org.zoneferry.replication.state.ZoneState;
import org.zoneferry.store.Hold;
import org.zoneferry.store.Ownership;

/** One row of the status table (RFC 883): a zone's state at one moment, with wall-clock times. */
public record ZoneStatus(ZoneState zone, Moment now) {
  public Name name() {
    return zone.name();
  }

  public String role() {
    return zone.config().isSecondary() ? "secondary" : "primary";
  }

  public Phase state() {
    return zone.phase();
  }

  public @Nullable Serial serial() {
    return zone.copy().serial();
  }

  public @Nullable Integer records() {
    return zone.copy().zone() == null ? null : zone.copy().records();
  }

  public @Nullable Instant lastRefresh() {
    return zone.freshness().shownLastGood(now);
  }

  public @Nullable Instant nextRefresh() {
    return zone.isPaused() ? null : now.shown(zone.freshness().nextCheck());
  }

  public @Nullable Instant expires() {
    return zone.shownExpiry(now);
  }

  public boolean hasLocalFault() {
    Outcome.Failed failure = zone.checking().failure();
    return failure != null && failure.local();
  }

  /** The catalog zone that the zone is a member of. */
  public @Nullable Name catalog() {
    Ownership owner = zone.placement().owner();
    return owner == null ? null : owner.catalog();
  }

  public List<SecondaryNote> secondaries() {
    return zone.remarks().secondaries();
  }

  /** Whether a secondary is known to be behind, ahead or out of reach. */
  public boolean isLagging() {
    return secondaries().stream().anyMatch(note -> Boolean.FALSE.equals(note.inSync()));
  }

  /** Why the zone is not current; null if it is, or if a check has yet to tell. */
  public @Nullable String error() {
    Hold hold = zone.copy().hold();
    Outcome.Failed failure = zone.checking().failure();
    if (hold != null) {
      return hold.explain()
          + (failure == null ? "" : "; the last check failed: " + failure.message());
    }
    if (state() == Phase.EMPTY && zone.isPaused()) {
      return "the zone was paused before it had a version: resume it";
    }
    if (failure != null || state() != Phase.EXPIRED) {
      return failure == null ? null : failure.message();
    }
    return lastRefresh() == null
        ? "the stored time of the last good check lies in the future, so the copy waits for a primary to confirm it: check the clock"
        : "no primary has confirmed a copy that is still valid within the SOA's expire time: check the primaries, their own sources, and the clock";
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    Instant expire = zone.remarks().signaturesExpire();
    Duration notice = zone.config().settings().guard().signatureWarning();
    SignSettings sign = zone.config().settings().sign();
    if (sign != null && notice.compareTo(sign.signatureLifetime().dividedBy(4)) > 0) {
      notice = sign.signatureLifetime().dividedBy(4);
    }
    if (zone.remarks().outlook() != null) {
      warnings.addAll(zone.remarks().outlook().alarms());
    }
    if (expire != null && !now.wall().isBefore(expire.minus(notice))) {
      String tense =
          now.wall().isBefore(expire) ? "start to expire at " : "have been expiring since ";
      warnings.add("signatures " + tense + expire + ": sign the zone again");
    }
    for (SecondaryNote note : secondaries()) {
      if (note.ahead()) {
        warnings.add(
            "secondary %s is ahead, at serial %s: overtake it with a higher one"
                .formatted(note.peer(), note.serial()));
      }
    }
    warnings.addAll(zone.copy().warnings());
    warnings.addAll(zone.remarks().memberWarnings());
    return warnings;
  }
}
