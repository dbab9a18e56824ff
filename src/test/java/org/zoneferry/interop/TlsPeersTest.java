package org.zoneferry.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.PeerServer;
import org.zoneferry.testing.PeerZone;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

class TlsPeersTest extends InteropTest {
  private static final String NAME = "primary.example.net";

  private final int tlsPort = Ports.free();

  @BeforeEach
  void makeCertificates() {
    Tools.certify(folder, "ca", "-subj /CN=authority");
    Tools.certify(
        folder,
        "primary",
        "-subj /CN=primary -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:"
            + NAME);
  }

  @Test
  void transfersFromBindUnderAVerifiedName() {
    followsBind("{name: " + NAME + ", ca-file: ../ca.pem}");
  }

  @Test
  void transfersFromBindWithAPinnedKey() throws Exception {
    try (InputStream pem = Files.newInputStream(folder.resolve("primary.pem"))) {
      byte[] key =
          CertificateFactory.getInstance("X.509")
              .generateCertificate(pem)
              .getPublicKey()
              .getEncoded();
      followsBind("{pin: '" + pin(key) + "'}");
    }
  }

  @Test
  void takesNothingFromBindUnderAnotherNameOrKey() throws Exception {
    bindPrimary(PeerZone.primary(ZONE));
    for (String tls :
        List.of(
            "{name: other.example.net, ca-file: ../ca.pem}", "{pin: '" + pin(new byte[1]) + "'}")) {
      try (TestServer secondary = secondaryOverTls(server("secondary"), tls)) {
        secondary.awaitError(ZONE, "127.0.0.1:" + tlsPort, "TLS");
        assertThat(secondary.dig.rcode(ZONE, "SOA")).isEqualTo("SERVFAIL");
      }
    }
  }

  @Test
  void transfersToBindWhichVerifiesOurName() {
    PeerServer secondary = peer(PeerServer.Kind.BIND);
    TestServer primary = server("primary");
    primary.write("zone", version(1));
    primary.start(
        """
        tls: {listen: "127.0.0.1:%d", certificate: ../primary.pem, private-key: ../primary.key}
        zones:
          - name: example.com
            file: zone
            allow-transfer: {address: 127.0.0.1, tls: true}
            notify: "%s"
        """
            .formatted(tlsPort, secondary.address()));
    String zone =
        """
        tls verified { ca-file "%s"; remote-hostname "%s"; };
        zone example.com { type secondary; file "copy"; primaries { 127.0.0.1 port %d tls verified; }; };
        """
            .formatted(folder.resolve("ca.pem"), NAME, tlsPort);
    secondary
        .run(secondary.write("named.conf", secondary.configuration() + zone))
        .awaitSerial(ZONE, 1);

    primary.write("zone", version(2));
    primary.must("reload", ZONE);

    secondary.awaitSerial(ZONE, 2);
    assertThat(secondary.dig.answers("www.example.com", "A")).containsExactly("203.0.113.2");
    awaitTransfers(primary, "out", 1, 1);
  }

  private void followsBind(String tls) {
    TestServer secondary = server("secondary");
    PeerServer primary = bindPrimary(PeerZone.primary(ZONE).notifying(secondary.port));
    secondaryOverTls(secondary, tls).dig.awaitSerial(ZONE, 1);

    primary.write("example.com.zone", version(2));
    primary.reload();

    secondary.dig.awaitSerial(ZONE, 2);
    awaitLastTransfer(secondary, "IXFR");
    assertSameRecords(secondary.dig, primary.dig, null);
  }

  private TestServer secondaryOverTls(TestServer secondary, String tls) {
    return secondary.start(
        """
        zones:
          - name: example.com
            primaries: {address: "127.0.0.1:%d", tls: %s}
            allow-transfer: 127.0.0.1
        """
            .formatted(tlsPort, tls));
  }

  private PeerServer bindPrimary(PeerZone zone) {
    PeerServer primary = peer(PeerServer.Kind.BIND);
    primary.write(zone.file(), version(1));
    String withTls =
        """
        tls own { cert-file "%s"; key-file "%s"; };
        options {
          listen-on port %d tls own { 127.0.0.1; };
        """
            .formatted(folder.resolve("primary.pem"), folder.resolve("primary.key"), tlsPort);
    primary.run(
        primary.write("named.conf", primary.configuration(zone).replace("options {", withTls)));
    primary.awaitSerial(ZONE, 1);
    return primary;
  }

  private static String pin(byte[] publicKey) throws NoSuchAlgorithmException {
    return Base64.getEncoder()
        .encodeToString(MessageDigest.getInstance("SHA-256").digest(publicKey));
  }
}
