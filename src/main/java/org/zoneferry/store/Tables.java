package org.zoneferry.store;

import java.sql.SQLException;
import org.zoneferry.dns.Name;

/** An open database, by table. */
record Tables(Database database, Blobs blobs, States states, Versions versions, Holds holds) {
  static Tables of(Database database) throws SQLException {
    Blobs blobs = new Blobs(database);
    blobs.deleteUnclaimed();
    return new Tables(
        database,
        blobs,
        new States(database),
        new Versions(database, blobs),
        new Holds(database, blobs));
  }

  /** The key of a zone in every table. */
  static String key(Name zone) {
    return zone.toLowerCase().toString();
  }
}
