package org.zoneferry.net;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolConfig.SelectedListenerFailureBehavior;
import io.netty.handler.ssl.ApplicationProtocolConfig.SelectorFailureBehavior;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Config;
import org.zoneferry.config.Peer;
import org.zoneferry.transfer.LocalFaultException;
import org.zoneferry.transfer.PeerException;

/** TLS as RFC 9103 wants it: version 1.3, ALPN "dot", and an authenticated primary. */
final class TlsContexts {
  private static final String DOT = "dot";
  private static final Integer DNS_NAME = 2;
  private static final String KEY_ADVICE =
      "the files must be PEM, and the key unencrypted PKCS #8 (openssl pkey -in OLD -out NEW converts one)";

  private TlsContexts() {}

  static SslContext forServer(Config.TlsListener settings) throws ListenException {
    try {
      TlsIdentity identity = TlsIdentity.read(settings.certificate(), settings.privateKey());
      if (!identity.fits()) {
        throw new ListenException(
            TlsIdentity.mismatch(settings.certificate(), settings.privateKey()), null);
      }
      SslContextBuilder builder = SslContextBuilder.forServer(identity.key(), identity.chain());
      Path clientCa = settings.clientCa();
      if (clientCa != null) {
        builder.trustManager(clientCa.toFile()).clientAuth(ClientAuth.REQUIRE);
      }
      return build(builder);
    } catch (SSLException | IllegalArgumentException e) {
      throw new ListenException(
          "cannot load the TLS files (" + e.getMessage() + "): " + KEY_ADVICE, e);
    }
  }

  static SslContext forClient(Peer.Tls settings) throws PeerException, LocalFaultException {
    try {
      SslContextBuilder builder = SslContextBuilder.forClient();
      Path caFile = settings.caFile();
      if (settings.name() == null && caFile == null) {
        builder.trustManager(InsecureTrustManagerFactory.INSTANCE); // authenticate() checks the pin
      } else if (caFile != null) {
        builder.trustManager(caFile.toFile());
      }
      builder.endpointIdentificationAlgorithm(settings.name() == null ? null : "HTTPS");
      Path certificate = settings.certificate();
      if (certificate != null) {
        Path key = requireNonNull(settings.privateKey());
        TlsIdentity identity = TlsIdentity.read(certificate, key);
        if (!identity.fits()) {
          throw PeerException.unreachable(
              "was not contacted, because " + TlsIdentity.mismatch(certificate, key));
        }
        builder.keyManager(identity.key(), identity.chain());
      }
      return build(builder);
    } catch (SSLException | IllegalArgumentException e) {
      LocalFaultException shortage = Shortages.behind(e);
      if (shortage != null) {
        throw shortage;
      }
      throw PeerException.unreachable(
          "was not contacted, because our TLS files do not load ("
              + e.getMessage()
              + "): "
              + KEY_ADVICE);
    }
  }

  /** Checks what the handshake itself does not, before any request is sent. */
  static void authenticate(SslHandler tls, Peer.Tls settings) throws PeerException {
    if (!agreedOnDot(tls)) {
      throw PeerException.unreachable(
          "did not agree on ALPN \"dot\": check that it offers transfers over TLS on this port");
    }
    try {
      X509Certificate certificate =
          (X509Certificate) tls.engine().getSession().getPeerCertificates()[0];
      checkHasAlternativeName(certificate, settings);
      checkPin(certificate, settings);
    } catch (SSLPeerUnverifiedException | GeneralSecurityException e) {
      throw PeerException.unreachable("showed no usable TLS certificate: check its TLS settings");
    }
  }

  /** Java would fall back to the subject's common name, which RFC 8310 section 8.1 forbids. */
  private static void checkHasAlternativeName(X509Certificate certificate, Peer.Tls settings)
      throws PeerException, GeneralSecurityException {
    Collection<List<?>> names =
        requireNonNullElse(certificate.getSubjectAlternativeNames(), List.of());
    boolean byHostName =
        settings.name() != null && Addresses.parseLiteral(settings.name()).isEmpty();
    if (byHostName && names.stream().noneMatch(name -> name.get(0).equals(DNS_NAME))) {
      throw PeerException.unreachable(
          "showed a certificate without a DNS name in subjectAltName: issue one that has tls.name there");
    }
  }

  private static void checkPin(X509Certificate certificate, Peer.Tls settings)
      throws PeerException, GeneralSecurityException {
    byte[] digest =
        MessageDigest.getInstance("SHA-256").digest(certificate.getPublicKey().getEncoded());
    String pin = Base64.getEncoder().encodeToString(digest);
    if (!settings.pins().isEmpty() && !settings.pins().contains(pin)) {
      throw PeerException.unreachable(
          "showed a TLS key with the pin " + pin + ", which is not configured: check tls.pin");
    }
  }

  static boolean agreedOnDot(SslHandler tls) {
    return DOT.equals(tls.applicationProtocol());
  }

  static String reason(Throwable failure) {
    boolean clearText =
        failure instanceof NotSslRecordException
            || failure.getCause() instanceof NotSslRecordException;
    return clearText ? "it spoke clear text" : Transports.reason(failure);
  }

  private static SslContext build(SslContextBuilder builder) throws SSLException {
    return builder
        .sslProvider(SslProvider.JDK)
        .protocols("TLSv1.3")
        .applicationProtocolConfig(
            new ApplicationProtocolConfig(
                ApplicationProtocolConfig.Protocol.ALPN,
                SelectorFailureBehavior.NO_ADVERTISE,
                SelectedListenerFailureBehavior.ACCEPT,
                DOT))
        .build();
  }
}
