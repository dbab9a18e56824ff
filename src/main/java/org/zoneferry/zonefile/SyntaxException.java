package org.zoneferry.zonefile;

/** Text that cannot be understood. The message is the cause, worded for the file's author. */
final class SyntaxException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  SyntaxException(String cause) {
    super(cause);
  }
}
