package org.zoneferry.transfer;

/** This server lacked something that it needed to reach a peer, so the peer is not to blame. */
public final class LocalFaultException extends Exception {
  private static final long serialVersionUID = 1;

  /** The message says what ran out, and what to try. */
  public LocalFaultException(String message) {
    super(message, null, false, false);
  }
}
