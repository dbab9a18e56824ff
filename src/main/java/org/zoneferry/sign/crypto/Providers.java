package org.zoneferry.sign.crypto;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Provider;
import java.security.Signature;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Native code where it loads, which is tens of times as fast, and else the JDK's own. */
final class Providers {
  private static final @Nullable Provider NATIVE = load();

  private Providers() {}

  static Signature signature(String name) throws GeneralSecurityException {
    return offers("Signature", name)
        ? Signature.getInstance(name, NATIVE)
        : Signature.getInstance(name);
  }

  /** Keys from the provider's own factory need no conversion for each use. */
  static KeyFactory keys(String name) throws GeneralSecurityException {
    return offers("KeyFactory", name)
        ? KeyFactory.getInstance(name, NATIVE)
        : KeyFactory.getInstance(name);
  }

  private static boolean offers(String service, String name) {
    return NATIVE != null && NATIVE.getService(service, name) != null;
  }

  private static @Nullable Provider load() {
    Throwable fault;
    if (Boolean.getBoolean("zoneferry.noNativeCrypto")) {
      return null;
    }
    try {
      fault = AmazonCorrettoCryptoProvider.INSTANCE.getLoadingError();
      if (fault == null) {
        return AmazonCorrettoCryptoProvider.INSTANCE;
      }
    } catch (LinkageError | RuntimeException e) {
      fault = e;
    }
    LoggerFactory.getLogger(Providers.class)
        .warn("signing is slow, because its native library does not load: {}", fault.toString());
    return null;
  }
}
