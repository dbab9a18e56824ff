package org.zoneferry.admin;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.replication.NotFoundException;
import org.zoneferry.replication.Replicator;
import org.zoneferry.replication.publish.Copy;
import org.zoneferry.replication.status.StatusTable;
import org.zoneferry.store.Hold;
import org.zoneferry.store.Store;
import org.zoneferry.store.Version;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneDiff;

/**
 * Reads a zone's kept versions, from any thread. It blocks, and throws {@link NotFoundException}
 * for an unknown zone or serial.
 */
final class ZoneHistory {
  private final StatusTable table;
  private final Store store;

  ZoneHistory(Replicator replicator) {
    table = replicator.table();
    store = replicator.store();
  }

  /** Oldest first. */
  List<Version> versions(Name zone) {
    copy(zone);
    return store.history(zone).join();
  }

  /** The version with a serial, kept or held; without one, the served version. */
  Zone version(Name zone, @Nullable Serial serial) {
    Copy copy = copy(zone);
    Zone current = copy.zone();
    if (current != null && (serial == null || serial.equals(current.serial()))) {
      return current;
    }
    if (serial == null) {
      throw new NotFoundException(zone + " has no version yet");
    }
    Hold hold = copy.hold();
    return (hold != null && hold.serial().equals(serial)
            ? store.held(zone)
            : store
                .withSerial(zone, serial)
                .thenApply(kept -> kept.orElseThrow(() -> NotFoundException.version(zone, serial))))
        .join();
  }

  /**
   * What changed between two versions. {@code to} defaults to the served one. With neither, it is
   * what the held version would change or, without a hold, what the served one changed.
   */
  Delta diff(Name zone, @Nullable Serial from, @Nullable Serial to) {
    if (from != null) {
      return ZoneDiff.between(version(zone, from), version(zone, to));
    }
    if (to == null && copy(zone).hold() != null) {
      return ZoneDiff.between(version(zone, null), store.held(zone).join());
    }
    Zone later = version(zone, to);
    List<Version> versions = versions(zone);
    int index = versions.stream().map(Version::serial).toList().lastIndexOf(later.serial());
    if (index < 1) {
      throw new NotFoundException(zone + " has no kept version before serial " + later.serial());
    }
    return ZoneDiff.between(store.version(zone, versions.get(index - 1).number()).join(), later);
  }

  private Copy copy(Name zone) {
    return table.of(zone).orElseThrow(() -> NotFoundException.zone(zone)).zone().copy();
  }
}
