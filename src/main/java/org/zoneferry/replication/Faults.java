package org.zoneferry.replication;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.dns.Name;
import org.zoneferry.replication.source.Source;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.store.StoreException;
import org.zoneferry.transfer.LocalFaultException;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.ZoneTooLargeException;

/** Turns whatever ended a zone's task into words for the operator. */
final class Faults {
  private static final Logger LOG = LoggerFactory.getLogger(Faults.class);

  static final Outcome.Failed CANCELLED =
      new Outcome.Failed("the operator cancelled the last attempt; it is retried on the timer");

  private Faults() {}

  static Outcome.Failed explain(Name zone, Throwable cause) {
    if (cause instanceof CancellationException) {
      return gaveWay(cause)
          ? new Outcome.Failed("the check gave way to another command")
          : CANCELLED;
    }
    if (cause instanceof StoreException
        || cause instanceof LocalFaultException
        || (cause instanceof ZoneTooLargeException tooLarge && tooLarge.isOfHeap())) {
      return local(requireNonNull(cause.getMessage()));
    }
    if (cause instanceof ZoneTooLargeException || cause instanceof InvalidZoneException) {
      return new Outcome.Failed(requireNonNull(cause.getMessage()));
    }
    LOG.error("{} met an unexpected fault", zone, cause);
    return local(cause + "; the log has the details");
  }

  /** Whether a check was only put off for other work, which is no failure. */
  static boolean gaveWay(@Nullable Throwable cause) {
    return cause instanceof CancellationException && !(cause instanceof Source.Cancelled);
  }

  static Outcome.Failed local(String cause) {
    return new Outcome.Failed("local fault: " + cause, true);
  }
}
