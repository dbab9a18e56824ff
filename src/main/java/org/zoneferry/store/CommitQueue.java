package org.zoneferry.store;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that uses the database. Jobs that wait together share a transaction and its sync.
 */
final class CommitQueue implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CommitQueue.class);
  private static final int MAX_BATCH = 512;

  /** While many zones write, a short wait spares most of the syncs. A quiet store never waits. */
  private static final long GATHER_MILLIS = 10;

  private static final int BUSY_BATCH = 4;
  private static final long QUIET_MILLIS = 100;
  private static final long LOG_SIZE_WHEN_QUIET = 4L << 20;
  private static final long LOG_SIZE_WHEN_BUSY = 64L << 20;

  /** Work within a transaction. It may run again, if another job fails the transaction. */
  interface Work<T> {
    T run(Tables tables) throws SQLException, StoreException;
  }

  private static final class Job<T> {
    final Work<T> work;
    final CompletableFuture<T> future = new CompletableFuture<>();
    @Nullable T result;

    Job(Work<T> work) {
      this.work = work;
    }

    void run(Tables tables) throws SQLException, StoreException {
      result = work.run(tables);
    }

    void complete() {
      future.complete(result);
    }
  }

  private static final Job<Tables> STOP = new Job<>(tables -> tables);

  private final DatabaseFile file;
  private final BlockingQueue<Job<?>> jobs = new LinkedBlockingQueue<>();
  private final Thread thread = new Thread(this::runJobs, "store");
  private volatile Runnable onReset = () -> {};
  private volatile boolean closed;
  private Tables tables;
  private boolean busy;
  private boolean checkpointFailing;

  /** Set while a damaged database is closed and no new one could be made yet. */
  private @Nullable SQLException damage;

  CommitQueue(DatabaseFile file) throws StoreException {
    this.file = file;
    tables = file.open();
    thread.setDaemon(true);
    thread.start();
  }

  <T> CompletableFuture<T> submit(Work<T> work) {
    Job<T> job = new Job<>(work);
    jobs.add(job);
    if (closed) {
      job.future.completeExceptionally(new StoreException("the server is stopping"));
    }
    return job.future;
  }

  void onReset(Runnable action) {
    onReset = action;
  }

  /** Finishes the jobs already submitted. */
  @Override
  public void close() {
    closed = true;
    jobs.add(STOP);
    try {
      thread.join();
      tables.database().close();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (SQLException e) {
      LOG.warn("closing the database failed: {}", e.getMessage());
    }
  }

  private void runJobs() {
    try {
      for (boolean running = true; running; ) {
        running = runBatch();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean runBatch() throws InterruptedException {
    Job<?> first = jobs.poll(QUIET_MILLIS, TimeUnit.MILLISECONDS);
    if (first == null) {
      checkpointAbove(LOG_SIZE_WHEN_QUIET);
      first = jobs.take();
    } else if (busy) {
      Thread.sleep(GATHER_MILLIS);
    }
    List<Job<?>> batch = new ArrayList<>();
    batch.add(first);
    jobs.drainTo(batch, MAX_BATCH - 1);
    busy = batch.size() >= BUSY_BATCH && batch.size() < MAX_BATCH;
    commit(batch);
    checkpointAbove(LOG_SIZE_WHEN_BUSY);
    return !batch.contains(STOP);
  }

  private void commit(List<Job<?>> batch) {
    try {
      replaceIfDamaged();
      tables.database().begin();
      for (Job<?> job : batch) {
        job.run(tables);
      }
      tables.database().commit();
    } catch (SQLException | StoreException | RuntimeException | OutOfMemoryError e) {
      tables.database().rollBack();
      if (batch.size() == 1) {
        batch
            .get(0)
            .future
            .completeExceptionally(e instanceof SQLException sql ? recoverFrom(sql) : e);
      } else {
        batch.forEach(job -> commit(List.of(job))); // one job's fault is not the others'
      }
      return;
    }
    batch.forEach(Job::complete);
  }

  private StoreException recoverFrom(SQLException failure) {
    if (!DatabaseFile.isDamage(failure)) {
      checkpointAbove(0); // an empty log may free the space that was lacking
      return file.explain(failure);
    }
    damage = failure;
    try {
      replaceIfDamaged();
      return new StoreException("the database was damaged, and has been set aside", failure);
    } catch (SQLException e) {
      return file.explain(e);
    } catch (StoreException e) {
      return e;
    }
  }

  private void replaceIfDamaged() throws SQLException, StoreException {
    if (damage != null) {
      tables.database().close();
      tables = file.replace(damage);
      damage = null;
      onReset.run();
    }
  }

  private void checkpointAbove(long logSize) {
    try {
      if (file.logSize() > logSize) {
        tables.database().execute("PRAGMA wal_checkpoint(TRUNCATE)");
        checkpointFailing = false;
      }
    } catch (SQLException e) {
      if (!checkpointFailing) {
        LOG.warn(
            "the write-ahead log holds everything, but keeps growing: {}",
            file.explain(e).getMessage());
      }
      checkpointFailing = true;
    }
  }
}
