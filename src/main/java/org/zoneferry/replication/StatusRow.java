package org.zoneferry.replication;

import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.store.Ownership;
import org.zoneferry.zone.Zone;

/** One zone's row of the status table, and the remarks that only the row needs. */
final class StatusRow {
  private static final Logger LOG = LoggerFactory.getLogger(StatusRow.class);

  private final Replica replica;
  private List<String> loadWarnings = List.of();
  private List<String> memberWarnings = List.of();
  private volatile ZoneStatus shown;

  StatusRow(Replica replica) {
    this.replica = replica;
    shown = describe(ZoneStatus.State.EMPTY);
  }

  /** For any thread. */
  ZoneStatus shown() {
    return shown;
  }

  void setLoadWarnings(List<String> warnings) {
    loadWarnings = warnings;
  }

  void setMemberWarnings(List<String> warnings) {
    warnings.stream()
        .filter(warning -> !memberWarnings.contains(warning))
        .forEach(warning -> LOG.warn("{} {}", replica.name(), warning));
    memberWarnings = warnings;
  }

  /** Shows a zone that came back from the store in good order, which is no news. */
  void showQuietly() {
    if (state() == ZoneStatus.State.OK) {
      shown = describe(ZoneStatus.State.OK);
    }
  }

  /** Brings the row up to date, and reports a change of state. */
  void update() {
    ZoneStatus before = shown;
    shown = describe(state());
    if (before.state() == shown.state()) {
      return;
    }
    if (shown.state() == ZoneStatus.State.EXPIRED) {
      LOG.error("{} has expired, and gets SERVFAIL until a primary confirms it", replica.name());
    }
    if (before.state() == ZoneStatus.State.EXPIRED && replica.config().catalog() != null) {
      replica.host().membersChanged();
    }
    replica.env().observer().stateChanged(before, shown);
  }

  private ZoneStatus.State state() {
    if (replica.zone() == null) {
      return ZoneStatus.State.EMPTY;
    }
    if (replica.saved().paused()) {
      return ZoneStatus.State.PAUSED;
    }
    if (replica.hasLapsed()) {
      return ZoneStatus.State.EXPIRED;
    }
    if (replica.hold() != null) {
      return ZoneStatus.State.HELD;
    }
    return replica.failure() == null ? ZoneStatus.State.OK : ZoneStatus.State.STALE;
  }

  private ZoneStatus describe(ZoneStatus.State state) {
    Zone zone = replica.zone();
    Ownership owner = replica.saved().owner();
    return new ZoneStatus(
        replica.name(),
        replica.isSecondary(),
        state,
        zone == null ? null : zone.serial(),
        zone == null ? null : zone.recordCount(),
        replica.schedule().freshness().lastGood(),
        replica.isFollowing() ? replica.schedule().freshness().nextCheck() : null,
        replica.schedule().expires(),
        replica.saved().lastTransfer(),
        replica.failure(),
        replica.hold(),
        memberWarnings.isEmpty()
            ? loadWarnings
            : Stream.concat(loadWarnings.stream(), memberWarnings.stream()).toList(),
        replica.signatures().status(),
        owner == null ? null : owner.catalog(),
        replica.primaries().all(),
        replica.secondaries().status(),
        replica.inbox().lastRefusal());
  }
}
