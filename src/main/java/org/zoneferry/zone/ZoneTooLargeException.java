package org.zoneferry.zone;

/** A zone passed a limit. The message names the setting that raises it. */
public final class ZoneTooLargeException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean ofHeap;

  ZoneTooLargeException(String message) {
    this(message, false);
  }

  ZoneTooLargeException(String message, boolean ofHeap) {
    super(message);
    this.ofHeap = ofHeap;
  }

  /** Whether this server lacks the memory, rather than the zone being over a configured limit. */
  public boolean isOfHeap() {
    return ofHeap;
  }
}
