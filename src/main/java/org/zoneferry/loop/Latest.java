package org.zoneferry.loop;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Works on one value at a time; of those that come meanwhile, only on the last. For the loop. */
public final class Latest<T> {
  private final Function<T, CompletableFuture<?>> work;
  private @Nullable T next;
  private boolean busy;

  public Latest(Function<T, CompletableFuture<?>> work) {
    this.work = work;
  }

  public void offer(T value) {
    next = busy ? value : null;
    if (!busy) {
      busy = true;
      work.apply(value).whenComplete((result, failure) -> goOn());
    }
  }

  private void goOn() {
    busy = false;
    if (next != null) {
      offer(next);
    }
  }
}
