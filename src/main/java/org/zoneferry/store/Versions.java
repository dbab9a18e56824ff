package org.zoneferry.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;
import org.zoneferry.zone.Heap;

/**
 * The history of each zone. Versions linked by deltas form a run, and a version without a delta
 * starts a new one. Each run has one snapshot; its other versions lie some deltas away from that,
 * forwards or backwards.
 */
final class Versions {
  private static final String SELECT =
      """
      SELECT number, serial, at, source, records, removed, added, delta, delta_octets
      FROM versions WHERE zone = ?\s""";

  private final Database database;
  private final Blobs blobs;

  /** {@code delta} is 0 if there is none. */
  private record Row(Version version, long delta, long deltaOctets) {}

  Versions(Database database, Blobs blobs) {
    this.database = database;
    this.blobs = blobs;
  }

  void add(String zone, Version version, @Nullable Long delta, long deltaOctets)
      throws SQLException {
    database.update(
        "REPLACE INTO versions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        zone,
        version.number(),
        version.serial().value(),
        version.at().toEpochMilli(),
        version.source(),
        version.records(),
        version.removed(),
        version.added(),
        delta,
        deltaOctets);
  }

  void addSnapshot(String zone, long number, long blob, long octets) throws SQLException {
    database.update("REPLACE INTO snapshots VALUES (?, ?, ?, ?)", zone, number, blob, octets);
  }

  /** Moves the snapshot of a run up to a later version. */
  void moveSnapshot(String zone, long number, long blob, long octets) throws SQLException {
    long old = snapshotAtOrBefore(zone, number);
    if (!has(zone, number) || nextRun(zone, old) <= number) {
      blobs.delete(blob); // the version was pruned meanwhile, or a later one has the snapshot
      return;
    }
    deleteSnapshots(zone, old, old + 1);
    addSnapshot(zone, number, blob, octets);
  }

  /**
   * Clears the way for a version, and says whether the one before it is there. Versions from this
   * number on are what damage has left of a zone that then started afresh.
   */
  boolean makeWayFor(String zone, long number) throws SQLException {
    long newest = database.number("SELECT max(number) FROM versions WHERE zone = ?", zone);
    if (newest >= number) {
      deleteBefore(zone, Long.MAX_VALUE);
    }
    return newest == number - 1;
  }

  private boolean has(String zone, long number) throws SQLException {
    return database.number(
            "SELECT count(*) FROM versions WHERE zone = ? AND number = ?", zone, number)
        > 0;
  }

  @Nullable Version newest(String zone) throws SQLException {
    return database.first(SELECT + "ORDER BY number DESC LIMIT 1", Versions::version, zone);
  }

  List<Version> all(String zone) throws SQLException {
    return database.list(SELECT + "ORDER BY number", Versions::version, zone);
  }

  Recipe recipe(String zone, long number) throws SQLException, StoreException {
    long later = snapshotAtOrAfter(zone, number);
    long snapshot =
        later != 0 && later < nextRun(zone, number) ? later : snapshotAtOrBefore(zone, number);
    List<Row> steps = between(zone, Math.min(snapshot, number), Math.max(snapshot, number));
    if (snapshot == 0 || steps.size() != Math.abs(snapshot - number)) {
      throw new StoreException("a stored version is missing");
    }
    Heap.require(
        database.number(
            "SELECT octets FROM snapshots WHERE zone = ? AND number = ?", zone, snapshot));
    long blob =
        database.number("SELECT blob FROM snapshots WHERE zone = ? AND number = ?", zone, snapshot);
    return new Recipe(blobs.read(blob), deltasOf(steps), snapshot > number);
  }

  /** See {@link Store#deltas}. */
  List<List<byte[]>> chain(String zone, Serial from, long number, int maxRecords, long maxHeap)
      throws SQLException, StoreException {
    List<Long> starts =
        database.list(
            "SELECT number FROM versions WHERE zone = ? AND serial = ?",
            row -> row.getLong(1),
            zone,
            from.value());
    if (starts.size() != 1) {
      return List.of();
    }
    List<Row> steps = between(zone, starts.get(0), number);
    Serial previous = from;
    long records = 0;
    long octets = 0;
    for (Row step : steps) {
      records += step.version.changes();
      octets += step.deltaOctets;
      if (step.delta == 0
          || !step.version.serial().isNewerThan(previous)
          || records > maxRecords
          || Store.heapOf(records, octets) > maxHeap) {
        return List.of();
      }
      previous = step.version.serial();
    }
    return steps.size() == number - starts.get(0) ? deltasOf(steps) : List.of();
  }

  void prune(String zone, int maxVersions, long maxOctets) throws SQLException {
    long newestSnapshot = snapshotAtOrBefore(zone, Long.MAX_VALUE);
    Map<Long, Long> snapshotOctets = new HashMap<>();
    database
        .list(
            "SELECT number, octets FROM snapshots WHERE zone = ? AND number < ?",
            row -> Map.entry(row.getLong(1), row.getLong(2)),
            zone,
            newestSnapshot)
        .forEach(snapshot -> snapshotOctets.put(snapshot.getKey(), snapshot.getValue()));
    long oldestKept = newestSnapshot;
    long octets = 0;
    for (Row row :
        database.list(SELECT + "ORDER BY number DESC LIMIT ?", Versions::row, zone, maxVersions)) {
      octets += row.deltaOctets + snapshotOctets.getOrDefault(row.version.number(), 0L);
      if (octets > maxOctets) {
        break;
      }
      oldestKept = Math.min(oldestKept, row.version.number());
    }
    if (oldestKept < newestSnapshot) {
      long nextRun = nextRun(zone, oldestKept);
      if (nextRun <= snapshotAtOrAfter(zone, oldestKept)) {
        oldestKept = nextRun; // the rest of its own run would be left without a snapshot
      }
    }
    deleteBefore(zone, oldestKept);
  }

  void deleteBefore(String zone, long number) throws SQLException {
    for (long delta :
        database.list(
            "SELECT delta FROM versions WHERE zone = ? AND number < ? AND delta IS NOT NULL",
            row -> row.getLong(1),
            zone,
            number)) {
      blobs.delete(delta);
    }
    database.update("DELETE FROM versions WHERE zone = ? AND number < ?", zone, number);
    deleteSnapshots(zone, 0, number);
  }

  private void deleteSnapshots(String zone, long from, long to) throws SQLException {
    for (long blob :
        database.list(
            "SELECT blob FROM snapshots WHERE zone = ? AND number >= ? AND number < ?",
            row -> row.getLong(1),
            zone,
            from,
            to)) {
      blobs.delete(blob);
    }
    database.update(
        "DELETE FROM snapshots WHERE zone = ? AND number >= ? AND number < ?", zone, from, to);
  }

  private long snapshotAtOrBefore(String zone, long number) throws SQLException {
    return database.number(
        "SELECT max(number) FROM snapshots WHERE zone = ? AND number <= ?", zone, number);
  }

  private long snapshotAtOrAfter(String zone, long number) throws SQLException {
    return database.number(
        "SELECT min(number) FROM snapshots WHERE zone = ? AND number >= ?", zone, number);
  }

  /** The first version of the run after this version's; the greatest number if there is none. */
  private long nextRun(String zone, long number) throws SQLException {
    long next =
        database.number(
            "SELECT min(number) FROM versions WHERE zone = ? AND number > ? AND delta IS NULL",
            zone,
            number);
    return next == 0 ? Long.MAX_VALUE : next;
  }

  private List<Row> between(String zone, long after, long last) throws SQLException {
    return database.list(
        SELECT + "AND number > ? AND number <= ? ORDER BY number",
        Versions::row,
        zone,
        after,
        last);
  }

  private List<List<byte[]>> deltasOf(List<Row> steps) throws SQLException, StoreException {
    List<List<byte[]>> deltas = new ArrayList<>();
    for (Row step : steps) {
      deltas.add(blobs.read(step.delta));
    }
    return deltas;
  }

  private static Row row(ResultSet row) throws SQLException {
    return new Row(version(row), row.getLong(8), row.getLong(9));
  }

  private static Version version(ResultSet row) throws SQLException {
    if (row.getLong(1) < 1) { // text, for one, would sort after every version still to come
      throw Database.damage("a version has no valid number");
    }
    return new Version(
        row.getLong(1),
        new Serial(row.getLong(2)),
        Instant.ofEpochMilli(row.getLong(3)),
        row.getString(4),
        row.getInt(5),
        row.getInt(6),
        row.getInt(7));
  }
}
