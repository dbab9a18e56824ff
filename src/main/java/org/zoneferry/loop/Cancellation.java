package org.zoneferry.loop;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Ends a piece of work at once, whichever of its steps it is waiting for. */
public final class Cancellation {
  private volatile @Nullable CancellationException reason;
  private @Nullable CompletableFuture<?> step;

  /** Call it on the loop. The first reason counts. */
  public void cancel(CancellationException why) {
    if (reason == null) {
      reason = why;
      if (step != null) {
        step.completeExceptionally(why);
      }
    }
  }

  /** Throws if the work is cancelled. A worker calls it now and then, to stop early. */
  public void check() {
    CancellationException why = reason;
    if (why != null) {
      throw why;
    }
  }

  /** The outcome of the next step, unless the work is cancelled first. */
  public <T> CompletableFuture<T> guard(CompletableFuture<T> next) {
    CompletableFuture<T> guarded = new CompletableFuture<>();
    step = guarded;
    if (reason != null) {
      guarded.completeExceptionally(reason);
    }
    next.whenComplete((value, failure) -> Futures.settle(guarded, value, failure));
    return guarded;
  }
}
