package org.zoneferry.store;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteErrorCode;
import org.zoneferry.host.Daemons;

/**
 * The one thread that uses the database. Jobs that wait together share a transaction and its sync.
 */
final class CommitQueue implements AutoCloseable {
  private static final int MAX_BATCH = 512;

  /** While many zones write, a short wait spares most of the syncs. A quiet store never waits. */
  private static final long GATHER_MILLIS = 10;

  private static final int BUSY_BATCH = 4;
  private static final long QUIET_MILLIS = 100;
  private static final long IDLE_SECONDS = 2;
  private static final long LOCK_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final long LOCK_POLL_MILLIS = 20;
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
  private final Thread thread = Daemons.vital("store").newThread(this::runJobs);
  private final LiveDatabase database;
  private volatile Runnable onReset = () -> {};
  private volatile boolean wasReset;
  private volatile boolean closed;
  private boolean busy;

  CommitQueue(StateDirectory directory, DatabaseFile file) throws StoreException {
    this.file = file;
    database = new LiveDatabase(directory, file, this::reportReset);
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

  boolean wasReset() {
    return wasReset;
  }

  @Nullable String fault() {
    return database.fault();
  }

  /** Finishes the jobs already submitted. */
  @Override
  public void close() {
    closed = true;
    jobs.add(STOP);
    try {
      thread.join();
      database.close();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void runJobs() {
    try {
      for (boolean running = true; running; ) {
        running = runBatch();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException("interrupted", e);
    }
  }

  private boolean runBatch() throws InterruptedException {
    List<Job<?>> batch = new ArrayList<>(List.of(awaitJob()));
    jobs.drainTo(batch, MAX_BATCH - 1);
    busy = batch.size() >= BUSY_BATCH && batch.size() < MAX_BATCH;
    boolean stop = batch.remove(STOP);
    if (!batch.isEmpty()) {
      commit(batch, System.nanoTime() + LOCK_PATIENCE_NANOS);
      database.checkpointAbove(LOG_SIZE_WHEN_BUSY);
    }
    return !stop;
  }

  private Job<?> awaitJob() throws InterruptedException {
    Job<?> job = jobs.poll(QUIET_MILLIS, TimeUnit.MILLISECONDS);
    if (job != null && busy) {
      Thread.sleep(GATHER_MILLIS);
    }
    while (job == null) {
      database.checkpointAbove(LOG_SIZE_WHEN_QUIET);
      job = jobs.poll(IDLE_SECONDS, TimeUnit.SECONDS);
      if (job == null) {
        database.lookAfter();
      }
    }
    return job;
  }

  private void commit(List<Job<?>> batch, long giveUpAt) throws InterruptedException {
    try {
      commitOnceUnlocked(batch, giveUpAt);
    } catch (SQLException | StoreException | RuntimeException | OutOfMemoryError e) {
      if (batch.size() == 1) {
        batch
            .get(0)
            .future
            .completeExceptionally(e instanceof SQLException sql ? file.explain(sql) : e);
      } else {
        for (Job<?> job : batch) {
          commit(List.of(job), giveUpAt); // one job's fault is not the others'
        }
      }
      return;
    }
    batch.forEach(Job::complete);
  }

  /** SQLite's own patience does not extend to a transaction that has read before it writes. */
  private void commitOnceUnlocked(List<Job<?>> batch, long giveUpAt)
      throws SQLException, StoreException, InterruptedException {
    while (true) {
      try {
        database.commit(
            tables -> {
              for (Job<?> job : batch) {
                job.run(tables);
              }
            });
        return;
      } catch (SQLException e) {
        if (!Database.is(e, SQLiteErrorCode.SQLITE_BUSY) || System.nanoTime() - giveUpAt > 0) {
          throw e;
        }
        Thread.sleep(LOCK_POLL_MILLIS);
      }
    }
  }

  private void reportReset() {
    wasReset = true;
    try {
      onReset.run();
    } catch (RejectedExecutionException stopping) {
      // The zones are gone already, and the next start fetches them again.
    }
  }
}
