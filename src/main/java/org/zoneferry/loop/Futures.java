package org.zoneferry.loop;

import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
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

  /** Passes on what {@link CompletableFuture#whenComplete} was told. */
  public static <T> void settle(
      CompletableFuture<T> future, @Nullable T value, @Nullable Throwable failure) {
    if (failure == null) {
      future.complete(value);
    } else {
      future.completeExceptionally(failure);
    }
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
    return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new));
  }
}
