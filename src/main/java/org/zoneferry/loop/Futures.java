package org.zoneferry.loop;

import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.zoneferry.zone.Heap;

/** Small helpers for {@link CompletableFuture}. */
public final class Futures {
  private Futures() {}

  public static <T> CompletableFuture<T> complete(CompletableFuture<T> future, Callable<T> work) {
    try {
      future.complete(work.call());
    } catch (OutOfMemoryError e) {
      future.completeExceptionally(Heap.exhausted());
    } catch (Exception e) {
      future.completeExceptionally(e);
    }
    return future;
  }

  /** The failure that a stage passed on, without its wrapper. */
  public static Throwable cause(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException
            ? requireNonNullElse(failure.getCause(), failure)
            : failure;
    return cause instanceof OutOfMemoryError ? Heap.exhausted() : cause;
  }

  public static CompletableFuture<Void> all(Collection<? extends CompletableFuture<?>> futures) {
    return CompletableFuture.allOf(
        futures.stream()
            .filter(future -> !future.isDone() || future.isCompletedExceptionally())
            .toArray(CompletableFuture<?>[]::new));
  }
}
