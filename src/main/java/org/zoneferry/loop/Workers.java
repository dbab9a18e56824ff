package org.zoneferry.loop;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** The threads for work that is too long for the loop, or that reads files. */
public record Workers(ControlLoop loop, Executor threads) {
  /** Work on fewer records than this takes less time than handing it to a worker. */
  private static final int SMALL_WORK = 1000;

  /** The same outcome, delivered on the loop. */
  public <T> CompletableFuture<T> onLoop(CompletableFuture<T> future) {
    return future.whenCompleteAsync((result, failure) -> {}, loop);
  }

  /** Computes on a worker, and delivers on the loop. */
  public <T> CompletableFuture<T> offLoop(Callable<T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    threads.execute(() -> Futures.complete(result, work));
    return onLoop(result);
  }

  /** Computes here or on a worker, by the number of records involved. */
  public <T> CompletableFuture<T> compute(long records, Callable<T> work) {
    return records < SMALL_WORK ? Futures.complete(new CompletableFuture<>(), work) : offLoop(work);
  }
}
