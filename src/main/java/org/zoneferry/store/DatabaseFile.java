package org.zoneferry.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;
import org.zoneferry.dns.Octets;

/** Opens the database file: creates it, refuses a newer format, and sets a damaged one aside. */
final class DatabaseFile {
  private static final Logger LOG = LoggerFactory.getLogger(DatabaseFile.class);
  private static final byte[] MAGIC = "SQLite format 3\0".getBytes(US_ASCII);
  private static final int USER_VERSION_AT = 60;

  private final Path file;

  DatabaseFile(Path file) {
    this.file = file;
  }

  Path path() {
    return file;
  }

  Tables open() throws StoreException {
    refuseNewer(formatInHeader());
    try {
      return connect();
    } catch (SQLException e) {
      if (isDamage(e)) {
        return replace(e);
      }
      throw explain(e);
    }
  }

  /** Moves the closed, damaged database aside and opens an empty one. */
  Tables replace(SQLException damage) throws StoreException {
    String aside = file.getFileName() + ".damaged-" + Instant.now().toEpochMilli();
    try {
      for (String suffix : List.of("-wal", "")) {
        if (Files.exists(sibling(suffix))) {
          Files.move(sibling(suffix), file.resolveSibling(aside + suffix));
        }
      }
      Files.deleteIfExists(sibling("-shm"));
      LOG.error(
          "the database {} is damaged ({}); it is kept as {}, and a new one takes its place",
          file,
          damage.getMessage(),
          aside);
      return connect();
    } catch (IOException | SQLException e) {
      throw new StoreException(
          "the database " + file + " is damaged and cannot be set aside: " + e.getMessage(), e);
    }
  }

  /** The size of the write-ahead log. */
  long logSize() {
    return sibling("-wal").toFile().length();
  }

  static boolean isDamage(SQLException e) {
    return e.getErrorCode() == SQLiteErrorCode.SQLITE_CORRUPT.code
        || e.getErrorCode() == SQLiteErrorCode.SQLITE_NOTADB.code;
  }

  StoreException explain(SQLException e) {
    String cause =
        switch (SQLiteErrorCode.getErrorCode(e.getErrorCode())) {
          case SQLITE_FULL -> "the disk is full";
          case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM -> "it cannot be written";
          case SQLITE_IOERR -> "the disk is full, read-only or failing";
          default -> e.getMessage();
        };
    return new StoreException(
        "cannot use " + file + " (" + cause + "): check that its disk has space and is writable",
        e);
  }

  private Tables connect() throws SQLException, StoreException {
    Database database = new Database(file);
    try {
      long format = database.number("PRAGMA user_version");
      refuseNewer(format);
      database.execute("PRAGMA page_size = 16384");
      database.execute("PRAGMA journal_mode = WAL");
      database.execute("PRAGMA synchronous = FULL");
      database.execute("PRAGMA wal_autocheckpoint = 0"); // the commit queue picks a quiet moment
      database.execute("PRAGMA busy_timeout = 0"); // a checkpoint must not wait for a backup
      database.begin();
      Schema.bringUpToDate(database, format);
      Tables tables = Tables.of(database);
      database.commit();
      return tables;
    } catch (SQLException | StoreException e) {
      database.close();
      throw e;
    }
  }

  /** Read without SQLite, which might write to a file that must stay untouched. */
  private long formatInHeader() {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] header = in.readNBytes(USER_VERSION_AT + Integer.BYTES);
      boolean sqlite =
          header.length == USER_VERSION_AT + Integer.BYTES
              && Arrays.equals(header, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
      return sqlite ? Octets.u32(header, USER_VERSION_AT) : 0;
    } catch (IOException absentOrUnreadable) {
      return 0; // opening it creates it, or says what is wrong
    }
  }

  private void refuseNewer(long format) throws StoreException {
    if (format > Schema.FORMAT) {
      throw new StoreException(
          "the database %s has format %d, from a newer release, and this one reads format %d: upgrade, or use another state-dir"
              .formatted(file, format, Schema.FORMAT));
    }
  }

  private Path sibling(String suffix) {
    return file.resolveSibling(file.getFileName() + suffix);
  }
}
