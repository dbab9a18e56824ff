package org.zoneferry.store;

import java.sql.SQLException;
import java.util.List;

/** The tables of each format, and the way from one format to the next. */
final class Schema {
  /**
   * Raise this, with a migration, whenever the schema or the form of a blob changes. Each format
   * must change a table too: that is how a newer one is told from a damaged number.
   */
  static final int FORMAT = 2;

  private static final List<String> FIRST =
      List.of(
          """
          CREATE TABLE zones (zone TEXT PRIMARY KEY, last_good INTEGER, expires INTEGER,
            paused INTEGER NOT NULL, fingerprint BLOB, catalog TEXT, member_label TEXT,
            member_group TEXT,
            transfer_from TEXT, transfer_incremental INTEGER, transfer_at INTEGER,
            transfer_records INTEGER, transfer_octets INTEGER, transfer_millis INTEGER
          ) WITHOUT ROWID""",
          """
          CREATE TABLE versions (zone TEXT, number INTEGER, serial INTEGER NOT NULL,
            at INTEGER NOT NULL, source TEXT NOT NULL, records INTEGER NOT NULL,
            removed INTEGER NOT NULL, added INTEGER NOT NULL, delta INTEGER,
            delta_octets INTEGER NOT NULL, PRIMARY KEY (zone, number)
          ) WITHOUT ROWID""",
          """
          CREATE TABLE snapshots (zone TEXT, number INTEGER, blob INTEGER NOT NULL,
            octets INTEGER NOT NULL, PRIMARY KEY (zone, number)
          ) WITHOUT ROWID""",
          """
          CREATE TABLE holds (zone TEXT PRIMARY KEY, serial INTEGER NOT NULL, reason TEXT NOT NULL,
            source TEXT NOT NULL, fingerprint BLOB, blob INTEGER NOT NULL
          ) WITHOUT ROWID""",
          """
          CREATE TABLE blob_parts (id INTEGER PRIMARY KEY, parts INTEGER NOT NULL,
            checksum INTEGER NOT NULL, bytes BLOB NOT NULL)""",
          "CREATE TABLE unclaimed_blobs (blob INTEGER PRIMARY KEY)");

  private static final List<String> SECOND =
      List.of(
          "ALTER TABLE zones ADD COLUMN serials BLOB",
          "ALTER TABLE zones ADD COLUMN signing_keys TEXT",
          "ALTER TABLE zones ADD COLUMN upstream_serial INTEGER",
          "ALTER TABLE zones ADD COLUMN shape TEXT NOT NULL DEFAULT ''",
          "CREATE TABLE update_logs (zone TEXT, blob INTEGER, PRIMARY KEY (zone, blob)) WITHOUT ROWID",
          """
          CREATE TABLE added_zones (zone TEXT PRIMARY KEY, settings TEXT NOT NULL,
            checksum INTEGER NOT NULL
          ) WITHOUT ROWID""");

  /** A new database has format 0, and takes every step. */
  private static final List<List<String>> STEPS = List.of(FIRST, SECOND);

  private Schema() {}

  /** Call it within a transaction, so that a migration that is cut short changes nothing. */
  static void migrate(Database database, int from, int to) throws SQLException {
    for (int step = from; step < to; step++) {
      for (String statement : STEPS.get(step)) {
        database.execute(statement);
      }
    }
    database.execute("PRAGMA user_version = " + to);
  }
}
