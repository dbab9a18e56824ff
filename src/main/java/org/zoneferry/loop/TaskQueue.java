package org.zoneferry.loop;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs asynchronous tasks one after another. Their futures must complete on the loop. */
public final class TaskQueue {
  /** The turns of the tasks that wait, starting with the {@link #urgent} ones. */
  private final List<CompletableFuture<Void>> waiting = new ArrayList<>();

  private int urgent;
  private boolean busy;
  private boolean advancing;

  public <T> CompletableFuture<T> add(Supplier<CompletableFuture<T>> task) {
    return insert(waiting.size(), task);
  }

  /** Goes ahead of the waiting tasks, but for those that were added in this way. */
  public <T> CompletableFuture<T> addUrgent(Supplier<CompletableFuture<T>> task) {
    return insert(urgent++, task);
  }

  /** Completes when the tasks added so far have ended. */
  public CompletableFuture<?> idle() {
    return add(() -> completedFuture(true));
  }

  private <T> CompletableFuture<T> insert(int place, Supplier<CompletableFuture<T>> task) {
    CompletableFuture<Void> turn = new CompletableFuture<>();
    CompletableFuture<T> result = new CompletableFuture<>();
    turn.thenCompose(mine -> task.get())
        .whenComplete(
            (value, failure) -> {
              Futures.settle(result, value, failure);
              busy = false;
              advance();
            });
    waiting.add(place, turn);
    advance();
    return result;
  }

  /** A loop rather than recursion, since many tasks in a row may end at once. */
  private void advance() {
    if (advancing) {
      return;
    }
    advancing = true;
    while (!busy && !waiting.isEmpty()) {
      busy = true;
      urgent = Math.max(0, urgent - 1);
      waiting.remove(0).complete(null);
    }
    advancing = false;
  }
}
