package org.zoneferry.store;

import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;

/** The table of candidates that wait for approval, at most one for each zone. */
final class Holds {
  private final Database database;
  private final Blobs blobs;

  Holds(Database database, Blobs blobs) {
    this.database = database;
    this.blobs = blobs;
  }

  void save(String zone, Hold hold, long blob) throws SQLException {
    delete(zone);
    database.update(
        "REPLACE INTO holds VALUES (?, ?, ?, ?, ?, ?)",
        zone,
        hold.serial().value(),
        hold.reason(),
        hold.source(),
        hold.fingerprint(),
        blob);
  }

  @Nullable Hold find(String zone) throws SQLException {
    return database.first(
        "SELECT serial, reason, source, fingerprint FROM holds WHERE zone = ?",
        row ->
            new Hold(
                new Serial(row.getLong(1)), row.getString(2), row.getString(3), row.getBytes(4)),
        zone);
  }

  List<byte[]> pages(String zone) throws SQLException, StoreException {
    return blobs.read(blobOf(zone));
  }

  void delete(String zone) throws SQLException {
    long blob = blobOf(zone);
    if (blob != 0) {
      blobs.delete(blob);
      database.update("DELETE FROM holds WHERE zone = ?", zone);
    }
  }

  private long blobOf(String zone) throws SQLException {
    return database.number("SELECT blob FROM holds WHERE zone = ?", zone);
  }
}
