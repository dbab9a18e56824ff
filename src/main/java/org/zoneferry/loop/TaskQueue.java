package org.zoneferry.loop;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs asynchronous tasks one after another: all work on one zone goes through one of these. */
public final class TaskQueue {
  private @Nullable CompletableFuture<?> last;
  private int unfinished;

  /** A task's future must complete on the loop. */
  public <T> CompletableFuture<T> add(Supplier<CompletableFuture<T>> task) {
    CompletableFuture<?> previous = last;
    CompletableFuture<Void> turn = new CompletableFuture<>();
    CompletableFuture<T> result = turn.thenCompose(mine -> task.get());
    unfinished++;
    last = result;
    result.whenComplete((value, failure) -> last = --unfinished == 0 ? null : last);
    if (previous == null) {
      turn.complete(null);
    } else {
      previous.whenComplete((value, failure) -> turn.complete(null));
    }
    return result;
  }

  /** Completes when the tasks added so far have ended. */
  public CompletableFuture<?> idle() {
    return add(() -> completedFuture(true));
  }
}
