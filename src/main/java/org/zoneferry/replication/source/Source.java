package org.zoneferry.replication.source;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;

/** One look at where a zone comes from. All its methods are for the loop. */
public interface Source {
  /** The operator ended the look, which then counts as failed. */
  final class Cancelled extends CancellationException {
    private static final long serialVersionUID = 1;
  }

  CompletableFuture<Discovery> find();

  /** The candidate that it found was of no use; it may know of another. */
  default CompletableFuture<Discovery> findAnother(String rejection) {
    return completedFuture(new Discovery.Failure(rejection));
  }

  /** Whether it stopped at a candidate before it had asked everyone. */
  default boolean hasMore() {
    return false;
  }

  /** Lets its calls go ahead of routine ones from now on. */
  default void expedite() {}
}
