package org.zoneferry.dns;

/** Octets that are not a DNS message. Strangers can cause it at will, so it has no stack trace. */
public final class WireFormatException extends Exception {
  private static final long serialVersionUID = 1;

  public WireFormatException(String message) {
    super(message, null, false, false);
  }
}
