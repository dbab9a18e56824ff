package org.zoneferry.store;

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
}
