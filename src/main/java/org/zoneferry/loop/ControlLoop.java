package org.zoneferry.loop;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The one thread that owns all replication state. Nothing on it may block. */
public interface ControlLoop extends Executor {
  /** Runs a task on the loop after a delay of elapsed time, whatever the wall clock does. */
  Cancellable after(Duration delay, Runnable task);

  default CompletableFuture<Void> delay(Duration time) {
    CompletableFuture<Void> elapsed = new CompletableFuture<>();
    after(time, () -> elapsed.complete(null));
    return elapsed;
  }

  /** Starts a task on the loop, from any thread. */
  default <T> CompletableFuture<T> submit(Supplier<CompletableFuture<T>> task) {
    return CompletableFuture.supplyAsync(task, this).thenCompose(result -> result);
  }

  /** A task that has not run yet. */
  interface Cancellable {
    void cancel();
  }

  static ControlLoop of(ScheduledExecutorService thread) {
    return new ControlLoop() {
      @Override
      public void execute(Runnable task) {
        thread.execute(task);
      }

      @Override
      public Cancellable after(Duration delay, Runnable task) {
        ScheduledFuture<?> scheduled = thread.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> scheduled.cancel(false);
      }
    };
  }
}
