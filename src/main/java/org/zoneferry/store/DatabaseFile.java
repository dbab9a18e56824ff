package org.zoneferry.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;
import org.zoneferry.text.TextFile;

/** The database's files: opens them, refuses a newer format, and sets unusable ones aside. */
final class DatabaseFile {
  private static final Logger LOG = LoggerFactory.getLogger(DatabaseFile.class);
  private static final int OPEN_PATIENCE_MILLIS = 3000;

  private final Path file;

  /** {@code isNew} if the tables were made just now. */
  record Opened(Tables tables, FileWatch watch, boolean isNew) {
    void close() {
      try (watch) {
        tables.database().close();
      } catch (SQLException | IOException e) {
        LOG.warn("closing the database failed: {}", e.getMessage());
      }
    }
  }

  DatabaseFile(Path file) {
    this.file = file;
  }

  Path path() {
    return file;
  }

  /** Throws if a newer release wrote the database. It does not write, as SQLite might. */
  void refuseNewer() throws StoreException {
    long stated = header().format();
    if (stated > Schema.FORMAT) {
      try (Database database = connectReadOnly()) {
        formatOf(database, Layout.of(database));
      } catch (SQLException e) {
        throw newer(stated);
      }
    }
  }

  /** Opens the database for writing; creates or migrates it if need be. */
  Opened open(AddedZoneRows.Spare spare) throws SQLException, StoreException {
    makePrivate();
    if (header().hasUnknownWriteVersion()) {
      throw Database.damage("its header is malformed");
    }
    Database database = new Database(file);
    try {
      database.execute("PRAGMA busy_timeout = " + OPEN_PATIENCE_MILLIS);
      database.execute("PRAGMA cell_size_check = true"); // or some damage reads as a missing row
      int format = formatOf(database, Layout.of(database));
      database.execute("PRAGMA page_size = 16384");
      database.execute("PRAGMA journal_mode = WAL");
      database.execute("PRAGMA synchronous = FULL");
      database.execute("PRAGMA wal_autocheckpoint = 0"); // the commit queue picks a quiet moment
      database.beginWriting(); // SQLite opens a file that it cannot write without a word
      if (format < Schema.FORMAT || statedFormat(database) != format) {
        Schema.migrate(database, format, Schema.FORMAT);
      }
      Tables tables = Tables.of(database);
      tables.blobs().deleteUnclaimed();
      if (format == 0) {
        tables.addedZones().fillFrom(spare);
      }
      database.commit();
      database.execute("PRAGMA busy_timeout = 0"); // a checkpoint must not wait for a backup
      return watched(tables, format == 0);
    } catch (SQLException | StoreException e) {
      database.close();
      if (e instanceof SQLException sql && Database.is(sql, SQLiteErrorCode.SQLITE_ERROR)) {
        throw Database.damage(String.valueOf(e.getMessage())); // as "unsupported file format"
      }
      throw e;
    }
  }

  /** Opens the database as it is, with no need to write anything, in whatever format we know. */
  Opened openReadOnly() throws SQLException, StoreException {
    Database database = connectReadOnly();
    try {
      Layout layout = Layout.of(database);
      formatOf(database, layout);
      Layout.ofFormat(Schema.FORMAT).emulateOn(database, layout);
      database.execute("PRAGMA query_only = true");
      return watched(Tables.of(database), false);
    } catch (SQLException | StoreException e) {
      database.close();
      throw e;
    }
  }

  /** Moves the database out of the way, with its log if that belongs to it. */
  void setAside(String kind, String why, boolean ownsLog) throws StoreException {
    String aside = file.getFileName() + "." + kind + "-" + Instant.now().toEpochMilli();
    try {
      boolean present = Files.exists(file);
      if (ownsLog && Files.exists(sibling("-wal"))) {
        Files.move(sibling("-wal"), file.resolveSibling(aside + "-wal"));
      }
      dropLog();
      if (present) {
        Files.move(file, file.resolveSibling(aside));
      }
      LOG.error(
          "the database {} {}; {}a new one takes its place",
          file,
          why,
          present ? "what was there is kept as " + aside + ", and " : "");
    } catch (IOException e) {
      throw new StoreException(
          "the database " + file + " " + why + ", and cannot be set aside: " + TextFile.cause(e),
          e);
    }
  }

  /** A log that belongs to another database would ruin this one. */
  void dropLog() throws IOException {
    for (String suffix : List.of("-wal", "-shm")) {
      Files.deleteIfExists(sibling(suffix));
    }
  }

  /** The size of the write-ahead log. */
  long logSize() {
    return sibling("-wal").toFile().length();
  }

  StoreException explain(SQLException e) {
    String advice = "check that its disk has space and is writable";
    String cause =
        switch (SQLiteErrorCode.getErrorCode(e.getErrorCode())) {
          case SQLITE_FULL -> "the disk is full";
          case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM -> "it cannot be written";
          case SQLITE_IOERR -> "the disk is full, read-only or failing";
          case SQLITE_BUSY -> {
            advice = "end that program's transaction, and use zoneferry backup to get a copy";
            yield "another program has locked it";
          }
          default -> {
            advice = "if this lasts, stop the server and move the file away";
            yield e.getMessage();
          }
        };
    return new StoreException("cannot use " + file + " (" + cause + "): " + advice, e);
  }

  /**
   * Every format has tables of its own. So where they are exactly those of a format whose number
   * differs from the stated one in a single bit, it is the number that is wrong.
   */
  private int formatOf(Database database, Layout layout) throws SQLException, StoreException {
    long stated = statedFormat(database);
    boolean pagesShared =
        database.number(
                "SELECT count(*) - count(DISTINCT rootpage) FROM sqlite_schema WHERE rootpage > 0")
            > 0;
    if (stated == 0 && layout.tables().isEmpty()) {
      return 0;
    }
    for (int known = Schema.FORMAT; known > 0 && !pagesShared; known--) {
      if (stated == known
          ? layout.includes(Layout.ofFormat(known))
          : Long.bitCount(stated ^ known) == 1 && layout.equals(Layout.ofFormat(known))) {
        return known;
      }
    }
    if (stated > Schema.FORMAT) {
      throw newer(stated);
    }
    throw Database.damage("its tables are not those of format " + stated);
  }

  private static long statedFormat(Database database) throws SQLException {
    return Integer.toUnsignedLong((int) database.number("PRAGMA user_version"));
  }

  /** Without locks, SQLite keeps the log's index in memory, and needs no file for it. */
  private Database connectReadOnly() throws SQLException {
    Database database = Database.readOnly(file, logSize() > 0 ? "vfs=unix-none" : "immutable=1");
    database.execute("PRAGMA locking_mode = EXCLUSIVE");
    return database;
  }

  private Opened watched(Tables tables, boolean isNew) throws SQLException, StoreException {
    try {
      return new Opened(tables, new FileWatch(file, sibling("-wal"), tables.database()), isNew);
    } catch (IOException e) {
      throw new StoreException("cannot read " + file + " (" + TextFile.cause(e) + ")", e);
    }
  }

  /** SQLite gives the log and its index the permissions of the database. */
  private void makePrivate() throws StoreException {
    try {
      if (!Files.exists(file)) {
        PrivateFiles.create(file);
      }
    } catch (IOException e) {
      throw new StoreException(
          "cannot create %s (%s): check that its disk has space and is writable"
              .formatted(file, TextFile.cause(e)),
          e);
    }
    try (DirectoryStream<Path> family =
        Files.newDirectoryStream(file.resolveSibling("."), file.getFileName() + "*")) {
      for (Path member : family) {
        if (Files.isRegularFile(member)) {
          PrivateFiles.restrict(member);
        }
      }
    } catch (IOException e) {
      if (Files.isWritable(file)) {
        LOG.warn("other users may be able to read {}: {}", file, TextFile.cause(e));
      }
    }
  }

  /** Not while the database is open, since closing the file would drop SQLite's locks. */
  private FileHeader header() {
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      return FileHeader.of(in);
    } catch (IOException absentOrUnreadable) {
      return new FileHeader(new byte[0]); // opening it creates it, or says what is wrong
    }
  }

  private StoreException newer(long format) {
    return new StoreException(
        "the database %s has format %d, from a newer release, and this one reads format %d: upgrade, or use another state-dir"
            .formatted(file, format, Schema.FORMAT));
  }

  private Path sibling(String suffix) {
    return file.resolveSibling(file.getFileName() + suffix);
  }
}
