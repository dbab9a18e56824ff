package org.zoneferry.store;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** The table of each zone's pieces of {@link UpdateLog}, in the order of their blobs. */
final class UpdateLogs {
  private final Database database;
  private final Blobs blobs;

  UpdateLogs(Database database, Blobs blobs) {
    this.database = database;
    this.blobs = blobs;
  }

  void add(String zone, UpdateLog log) throws SQLException {
    if (log.whole()) {
      delete(zone);
    }
    if (!log.parts().isEmpty()) {
      database.update("INSERT INTO update_logs VALUES (?, ?)", zone, blobs.write(log.parts()));
    }
  }

  /** The parts of all pieces that are intact; if one is not, the result is not {@code whole}. */
  UpdateLog read(String zone) throws SQLException {
    List<byte[]> parts = new ArrayList<>();
    boolean whole = true;
    for (long blob : blobsOf(zone)) {
      try {
        parts.addAll(blobs.read(blob));
      } catch (StoreException damaged) {
        whole = false;
      }
    }
    return new UpdateLog(whole, parts);
  }

  void delete(String zone) throws SQLException {
    for (long blob : blobsOf(zone)) {
      blobs.delete(blob);
    }
    database.update("DELETE FROM update_logs WHERE zone = ?", zone);
  }

  private List<Long> blobsOf(String zone) throws SQLException {
    return database.list(
        "SELECT blob FROM update_logs WHERE zone = ? ORDER BY blob", row -> row.getLong(1), zone);
  }
}
