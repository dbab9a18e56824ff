package org.zoneferry.zone;

/** A zone passed a limit. The message names the setting that raises it. */
public final class ZoneTooLargeException extends RuntimeException {
  private static final long serialVersionUID = 1;

  ZoneTooLargeException(String message) {
    super(message);
  }
}
