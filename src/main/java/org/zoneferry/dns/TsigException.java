package org.zoneferry.dns;

/** A response that is not authentic. The message continues a sentence that starts with the peer. */
public final class TsigException extends Exception {
  private static final long serialVersionUID = 1;

  TsigException(String message) {
    super(message, null, false, false);
  }
}
