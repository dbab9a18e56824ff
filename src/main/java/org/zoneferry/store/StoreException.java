package org.zoneferry.store;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** A local storage fault, in words for the operator. */
public final class StoreException extends Exception {
  private static final long serialVersionUID = 1;

  public StoreException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  public StoreException(String message) {
    super(message);
  }

  /** Waits for the store, on a thread that may block. */
  public static <T> T await(CompletableFuture<T> result) throws StoreException {
    try {
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof StoreException fault) {
        throw fault;
      }
      throw e;
    }
  }
}
