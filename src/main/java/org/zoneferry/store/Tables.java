package org.zoneferry.store;

import java.sql.SQLException;
import java.util.List;
import org.zoneferry.dns.Name;

/** An open database, by table. */
record Tables(
    Database database,
    Blobs blobs,
    States states,
    Versions versions,
    Holds holds,
    UpdateLogs updates,
    AddedZoneRows addedZones) {
  static Tables of(Database database) throws SQLException {
    Blobs blobs = new Blobs(database);
    return new Tables(
        database,
        blobs,
        new States(database),
        new Versions(database, blobs),
        new Holds(database, blobs),
        new UpdateLogs(database, blobs),
        new AddedZoneRows(database));
  }

  /** Throws if the tables by which records are found are damaged. */
  void checkIndexes() throws SQLException {
    for (String table : List.of("zones", "versions", "snapshots", "holds", "update_logs")) {
      database.checkOnce(table);
    }
  }

  /** The key of a zone in every table. */
  static String key(Name zone) {
    return zone.toLowerCase().toString();
  }
}
