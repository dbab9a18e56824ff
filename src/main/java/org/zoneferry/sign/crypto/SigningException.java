package org.zoneferry.sign.crypto;

/** Why a zone cannot be signed, in words for the operator. They hold nothing of a private key. */
public final class SigningException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public SigningException(String cause) {
    super(cause);
  }
}
