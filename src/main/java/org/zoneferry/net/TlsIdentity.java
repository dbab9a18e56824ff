package org.zoneferry.net;

import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;

/** A certificate chain and the key to go with it. Java would take any key, and fail in use. */
record TlsIdentity(X509Certificate[] chain, PrivateKey key) {
  private static final byte[] SAMPLE = {1};
  private static final int SALT_OCTETS = 32;

  /** Throws {@link IllegalArgumentException}, as Netty does for the other TLS files. */
  static TlsIdentity read(Path certificate, Path privateKey) {
    X509Certificate[] chain;
    try {
      chain = Pem.certificates(certificate);
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("no valid certificate in " + certificate, e);
    }
    try {
      return new TlsIdentity(chain, Pem.key(privateKey));
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException("no valid private key in " + privateKey, e);
    }
  }

  static String mismatch(Path certificate, Path privateKey) {
    return "the certificate %s does not fit the key %s: renew both together, and put the key's own certificate first in its file"
        .formatted(certificate, privateKey);
  }

  boolean fits() {
    try {
      Signature signature = signatureFor(key.getAlgorithm());
      signature.initSign(key);
      signature.update(SAMPLE);
      byte[] proof = signature.sign();
      signature.initVerify(chain[0].getPublicKey());
      signature.update(SAMPLE);
      return signature.verify(proof);
    } catch (GeneralSecurityException ofDifferentKinds) {
      return false;
    }
  }

  private static Signature signatureFor(String keyAlgorithm) throws GeneralSecurityException {
    return switch (keyAlgorithm) {
      case "RSA" -> Signature.getInstance("SHA256withRSA");
      case "EC" -> Signature.getInstance("SHA256withECDSA");
      case "RSASSA-PSS" -> {
        Signature pss = Signature.getInstance(keyAlgorithm);
        pss.setParameter(
            new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, SALT_OCTETS, 1));
        yield pss;
      }
      default -> Signature.getInstance(keyAlgorithm);
    };
  }

  /** Netty lends its PEM reader only to subclasses. */
  private abstract static class Pem extends SslContext {
    static X509Certificate[] certificates(Path file) throws GeneralSecurityException {
      return toX509Certificates(file.toFile());
    }

    static PrivateKey key(Path file) throws GeneralSecurityException, IOException {
      return toPrivateKey(file.toFile(), null);
    }
  }
}
