package org.zoneferry.admin;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Limits;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.replication.NotFoundException;
import org.zoneferry.replication.Replicator;
import org.zoneferry.replication.publish.Copy;
import org.zoneferry.replication.status.StatusTable;
import org.zoneferry.sign.WholeZone;
import org.zoneferry.store.Hold;
import org.zoneferry.store.Store;
import org.zoneferry.store.Version;
import org.zoneferry.update.Merge;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneDiff;
import org.zoneferry.zonefile.MasterFile;
import org.zoneferry.zonefile.Reading;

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
    if (hold != null && hold.serial().equals(serial)) {
      return held(zone, hold);
    }
    return store
        .withSerial(zone, serial)
        .join()
        .orElseThrow(() -> NotFoundException.version(zone, serial));
  }

  /**
   * What changed between two versions. {@code to} defaults to the served one. With neither, it is
   * what the held version would change or, without a hold, what the served one changed.
   */
  Delta diff(Name zone, @Nullable Serial from, @Nullable Serial to) {
    if (from != null) {
      return ZoneDiff.between(version(zone, from), version(zone, to));
    }
    Hold hold = copy(zone).hold();
    if (to == null && hold != null) {
      return ZoneDiff.between(version(zone, null), held(zone, hold));
    }
    Zone later = version(zone, to);
    List<Version> versions = versions(zone);
    int index = versions.stream().map(Version::serial).toList().lastIndexOf(later.serial());
    if (index < 1) {
      throw new NotFoundException(zone + " has no kept version before serial " + later.serial());
    }
    return ZoneDiff.between(store.version(zone, versions.get(index - 1).number()).join(), later);
  }

  /** How the served version differs from the file as it is now, apart from our signing. */
  Delta fromFile(Name zone, Limits limits) {
    Zone served = version(zone, null);
    ZoneConfig config = requireNonNull(table.state(zone)).config();
    if (!(config.source() instanceof ZoneSource.File file)) {
      throw HttpError.badRequest(zone + " has no file");
    }
    SizeLimit size = new SizeLimit(limits.zoneRecords(), limits.zoneSize());
    Reading reading =
        MasterFile.read(
            file.path(),
            zone,
            new MasterFile.Options(size, limits.includeDepth(), limits.generateRange()));
    if (!(reading instanceof Reading.Loaded loaded)) {
      throw new HttpError(
          409,
          reading instanceof Reading.Rejected rejected
              ? rejected.errors().get(0).toString()
              : file.path() + " is being written");
    }
    return config.settings().sign() == null
        ? ZoneDiff.between(loaded.zone(), served)
        : ZoneDiff.between(WholeZone.strip(loaded.zone()), WholeZone.strip(served));
  }

  /** The held file as it would be served, with the updates so far over it. */
  private Zone held(Name zone, Hold hold) {
    Zone merged = Merge.of(store.held(zone).join(), copy(zone).updates()).zone();
    return merged.serial().equals(hold.serial()) ? merged : merged.withSerial(hold.serial());
  }

  private Copy copy(Name zone) {
    return table.of(zone).orElseThrow(() -> NotFoundException.zone(zone)).zone().copy();
  }
}
