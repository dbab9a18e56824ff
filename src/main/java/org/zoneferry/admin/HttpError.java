package org.zoneferry.admin;

import java.util.concurrent.CancellationException;
import org.zoneferry.loop.Futures;
import org.zoneferry.net.ThrottledLog;
import org.zoneferry.replication.NotFoundException;
import org.zoneferry.store.StoreException;
import org.zoneferry.zone.ZoneTooLargeException;

/** A request that ends with an error status, and a sentence that says why. */
final class HttpError extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final ThrottledLog LOG = new ThrottledLog(HttpError.class);

  private final int status;

  HttpError(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  static HttpError badRequest(String message) {
    return new HttpError(400, message);
  }

  /** Explains why a handler failed. */
  static HttpError of(Throwable failure) {
    Throwable cause = Futures.cause(failure);
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof HttpError error) {
      return error;
    }
    if (cause instanceof NotFoundException) {
      return new HttpError(404, message);
    }
    if (cause instanceof StoreException || cause instanceof ZoneTooLargeException) {
      return new HttpError(500, "local fault: " + message);
    }
    if (cause instanceof CancellationException) {
      return new HttpError(409, "the zone was removed meanwhile");
    }
    LOG.warn("an admin request failed", cause);
    return new HttpError(500, "local fault: " + cause + "; the log has the details");
  }

  String sentence() {
    return String.valueOf(getMessage());
  }

  int status() {
    return status;
  }
}
