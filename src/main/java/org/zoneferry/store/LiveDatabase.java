package org.zoneferry.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;
import org.zoneferry.text.TextFile;

/**
 * Keeps a usable database under the store's thread. It replaces one that is damaged or gone, and
 * makes do with reading one that cannot be written, until it can.
 */
final class LiveDatabase {
  private static final Logger LOG = LoggerFactory.getLogger(LiveDatabase.class);
  private static final int ATTEMPTS = 2;
  private static final long REOPEN_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  /** How much the log may grow behind another program's read before that is worth a warning. */
  private static final long TOLERATED_GROWTH = 1L << 20;

  interface Transaction {
    void run(Tables tables) throws SQLException, StoreException;
  }

  private final StateDirectory directory;
  private final DatabaseFile file;
  private final Runnable onReset;
  private DatabaseFile.@Nullable Opened opened;

  /** Why the database is open only for reading, or not at all. */
  private volatile @Nullable StoreException fault;

  private long triedAt;
  private long logSizeWhenBlocked;
  private volatile @Nullable String logWarning;

  /** {@code onReset} runs whenever an empty database has taken the place of the one in use. */
  LiveDatabase(StateDirectory directory, DatabaseFile file, Runnable onReset)
      throws StoreException {
    this.directory = directory;
    this.file = file;
    this.onReset = onReset;
    open();
    if (opened == null) {
      throw requireNonNull(fault);
    }
  }

  /** Returns once the transaction is on disk, in the files that a restart would find. */
  void commit(Transaction transaction) throws SQLException, StoreException {
    for (int tries = 0; tries < ATTEMPTS; tries++) {
      if (attempt(transaction)) {
        return;
      }
    }
    throw new StoreException("the database " + file.path() + " keeps being lost or damaged");
  }

  /** For an idle moment: notices a loss, or the end of a fault, that no transaction has met. */
  void lookAfter() {
    try {
      if (fault != null) {
        reopen();
      } else {
        replaceIfGone();
      }
    } catch (StoreException e) {
      // The next transaction meets it too, and reports it.
    }
    directory.catchUp();
  }

  /** What is wrong with the storage as a whole. */
  @Nullable String fault() {
    StoreException current = fault;
    String other = directory.fault() != null ? directory.fault() : logWarning;
    return current != null ? current.getMessage() : other;
  }

  void checkpointAbove(long logSize) {
    try {
      if (fault == null && file.logSize() > logSize && !replaceIfGone()) {
        DatabaseFile.Opened current = requireNonNull(opened);
        Database database = current.tables().database();
        current.watch().renewMark(database);
        if (database.number("PRAGMA wal_checkpoint(TRUNCATE)") == 0) {
          logSizeWhenBlocked = 0;
          logWarning = null;
        } else if (logSizeWhenBlocked == 0) {
          logSizeWhenBlocked = file.logSize();
        } else if (file.logSize() > logSizeWhenBlocked + TOLERATED_GROWTH) {
          warnOfLog(
              "a long read of " + file.path() + ", by another program or a backup, is in the way");
        }
      }
    } catch (SQLException e) {
      warnOfLog(file.explain(e).getMessage());
    } catch (StoreException e) {
      warnOfLog(e.getMessage());
    }
  }

  void close() {
    DatabaseFile.Opened current = opened;
    try {
      if (current != null && fault == null && !current.watch().isInPlace()) {
        file.dropLog();
      } else if (current != null && fault == null && file.logSize() > 0) {
        current.watch().renewMark(current.tables().database()); // closing is a checkpoint too
      }
    } catch (IOException e) {
      LOG.warn("cannot look at {}: {}", file.path(), TextFile.cause(e));
    }
    disconnect();
  }

  /** Returns false if there is another database now, in which it is worth trying again. */
  private boolean attempt(Transaction transaction) throws SQLException, StoreException {
    if (fault != null && System.nanoTime() - triedAt > REOPEN_NANOS) {
      reopen();
    }
    if (opened == null) {
      throw requireNonNull(fault);
    }
    Tables tables = opened.tables();
    try {
      tables.database().begin();
      transaction.run(tables);
      tables.database().commit();
    } catch (SQLException e) {
      tables.database().rollBack();
      if (replaceIfGone()) {
        return false;
      }
      if (Database.isDamage(e)) {
        replace("damaged", "is damaged (" + e.getMessage() + ")", true);
        return false;
      }
      if (fault != null) {
        throw fault;
      }
      if (!Database.is(e, SQLiteErrorCode.SQLITE_BUSY)) {
        checkpointAbove(0); // an empty log may free the space that was lacking
      }
      throw e;
    } catch (StoreException | RuntimeException | OutOfMemoryError e) {
      tables.database().rollBack();
      throw e;
    }
    return !replaceIfGone();
  }

  private boolean replaceIfGone() throws StoreException {
    try {
      if (opened == null || opened.watch().isInPlace()) {
        return false;
      }
    } catch (IOException e) {
      throw new StoreException("cannot look at " + file.path() + " (" + TextFile.cause(e) + ")", e);
    }
    replace("replaced", "was deleted or replaced while in use", false);
    return true;
  }

  /** The files move before they are closed, or SQLite would write the log into them. */
  private void replace(String kind, String why, boolean ownsLog) throws StoreException {
    directory.claim();
    file.setAside(kind, why, ownsLog);
    disconnect();
    reopen();
  }

  private void reopen() throws StoreException {
    if (!replaceIfGone()) {
      disconnect();
      if (open()) {
        onReset.run();
      }
    }
  }

  /** Opens the database as well as it can. Returns whether it is a new one. */
  private boolean open() {
    try {
      DatabaseFile.Opened writable = openWritable();
      opened = writable;
      if (fault != null) {
        LOG.info("the database {} can be written again", file.path());
      }
      fault = null;
      directory.catchUp();
      return writable.isNew();
    } catch (StoreException e) {
      opened = openReadOnly();
      if (fault == null && opened != null) {
        LOG.error(
            "local fault: {}; the stored zones are served, but cannot change", e.getMessage());
      }
      fault = e;
      triedAt = System.nanoTime();
      return false;
    }
  }

  private DatabaseFile.Opened openWritable() throws StoreException {
    file.refuseNewer();
    directory.claim();
    AddedZoneRows.Spare spare = new AddedZoneRows.Spare(directory);
    try {
      try {
        return file.open(spare);
      } catch (SQLException e) {
        if (!Database.isDamage(e)) {
          throw e;
        }
        file.setAside("damaged", "is damaged (" + e.getMessage() + ")", true);
        return file.open(spare);
      }
    } catch (SQLException e) {
      throw file.explain(e);
    }
  }

  private DatabaseFile.@Nullable Opened openReadOnly() {
    try {
      return file.openReadOnly();
    } catch (SQLException | StoreException e) {
      return null; // the fault in opening it for writing says more
    }
  }

  private void disconnect() {
    if (opened != null) {
      opened.close();
      opened = null;
    }
  }

  private void warnOfLog(@Nullable String cause) {
    if (logWarning == null) {
      logWarning = "the write-ahead log holds everything, but keeps growing: " + cause;
      LOG.warn("{}", logWarning);
    }
  }
}
