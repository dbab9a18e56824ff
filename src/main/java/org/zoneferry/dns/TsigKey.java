package org.zoneferry.dns;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** A shared secret for TSIG. Its text form is its name alone, so that it is safe to log. */
public record TsigKey(Name name, TsigAlgorithm algorithm, byte[] secret) {
  Mac newMac() {
    try {
      Mac mac = Mac.getInstance(algorithm.javaName());
      mac.init(new SecretKeySpec(secret, algorithm.javaName()));
      return mac;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java lacks " + algorithm.label(), e);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TsigKey that
        && name.equals(that.name)
        && algorithm == that.algorithm
        && MessageDigest.isEqual(secret, that.secret);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name.toString();
  }
}
