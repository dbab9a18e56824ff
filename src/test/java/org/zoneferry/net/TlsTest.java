package org.zoneferry.net;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.TestServer.zone;

import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.zoneferry.config.Config;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;
import org.zoneferry.testing.Updates;

class TlsTest extends ServerTest {
  private static final String ZONE = "example.test.";

  private final int tlsPort = Ports.free();
  private TestServer primary;
  private TestServer secondary;

  @BeforeEach
  void createServers() {
    primary = server("primary");
    secondary = server("secondary");
    primary.write("zone", zone(1));
    certify("server");
  }

  private void certify(String name) {
    Tools.certify(
        folder, name, "-subj /CN=%1$s -addext subjectAltName=DNS:%1$s.test".formatted(name));
  }

  private String pin() throws IOException, GeneralSecurityException {
    try (InputStream pem = Files.newInputStream(folder.resolve("server.pem"))) {
      byte[] key =
          CertificateFactory.getInstance("X.509")
              .generateCertificate(pem)
              .getPublicKey()
              .getEncoded();
      return Base64.getEncoder().encodeToString(MessageDigest.getInstance("SHA-256").digest(key));
    }
  }

  private void startPrimary(String settings) {
    primary.start(
        """
        tls: {listen: "127.0.0.1:%d", certificate: ../server.pem, private-key: ../server.key, %s}
        zones: [{name: %s, file: zone, allow-transfer: [{address: 127.0.0.1, tls: true}]}]
        """
            .formatted(tlsPort, settings, ZONE));
    secondary.start("zones: []");
  }

  /** What a full transfer with these settings comes to. */
  private TestServer.Output transfer(int port, String settings) {
    secondary
        .configure(
            "zones: [{name: %s, primaries: [{address: \"127.0.0.1:%d\", tls: {%s}}]}]"
                .formatted(ZONE, port, settings))
        .must("reload");
    return secondary.cli("refresh", ZONE, "--full");
  }

  @Test
  void thePrimaryMustProveItsName() {
    startPrimary("");
    assertThat(transfer(tlsPort, "name: other.test, ca-file: ../server.pem").err())
        .contains("TLS handshake", "tls.name");
    assertThat(transfer(tlsPort, "name: server.test").err()).contains("TLS handshake");
    assertThat(secondary.dig.serial(ZONE)).isNull();
    assertThat(transfer(tlsPort, "name: server.test, ca-file: ../server.pem").exitCode()).isZero();
    assertThat(primary.dig.tcp(query(ZONE, "AXFR")).getRcode())
        .as("in clear text")
        .isEqualTo(Rcode.REFUSED);
  }

  @Test
  void aPinMustMatchAndAReloadBringsInANewCertificate() throws Exception {
    startPrimary("");
    certify("server");
    assertThat(transfer(tlsPort, "pin: \"" + pin() + "\"").err()).contains("tls.pin");
    primary.must("reload");
    assertThat(secondary.cli("refresh", ZONE).exitCode()).isZero();
  }

  @Test
  void aClientCertificateMayBeRequired() {
    certify("client");
    startPrimary("client-ca: ../client.pem");
    assertThat(transfer(tlsPort, "name: server.test, ca-file: ../server.pem").exitCode()).isOne();
    assertThat(
            transfer(
                    tlsPort,
                    "name: server.test, ca-file: ../server.pem, certificate: ../client.pem, private-key: ../client.key")
                .exitCode())
        .isZero();
  }

  @Test
  void aReloadRefusesACertificateThatDoesNotFitItsKey() throws IOException {
    certify("client");
    startPrimary("client-ca: ../client.pem");
    Files.copy(folder.resolve("server.pem"), folder.resolve("ca.pem"));
    String settings =
        "name: server.test, ca-file: ../ca.pem, certificate: ../client.pem, private-key: ../client.key";
    assertThat(transfer(tlsPort, settings).exitCode()).isZero();

    certify("other");
    for (String key : List.of("server.key", "client.key")) {
      Files.copy(folder.resolve("other.key"), folder.resolve(key), REPLACE_EXISTING);
    }
    assertThat(primary.cli("reload").err()).contains("server.pem does not fit the key");
    assertThat(secondary.cli("reload").err()).contains("client.pem does not fit the key");
    secondary.must("refresh", ZONE, "--full");
  }

  @Test
  void aHandshakeMayTakeAsLongAsARequestAndNoLonger() throws IOException {
    primary.start(
        """
        tls: {listen: "127.0.0.1:%d", certificate: ../server.pem, private-key: ../server.key}
        limits: {tcp-idle: 1s}
        """
            .formatted(tlsPort));
    try (Socket silent = new Socket(Ports.LOOPBACK, tlsPort)) {
      silent.setSoTimeout(8000); // Netty's own limit is 10 s
      assertThatCode(silent.getInputStream()::readAllBytes).doesNotThrowAnyException();
    }
  }

  @Test
  void aConnectionIsNotUsedAgainAfterCloseNotify() throws Exception {
    startPrimary("");
    SslContext context =
        TlsContexts.forServer(
            new Config.TlsListener(
                List.of(), folder.resolve("server.pem"), folder.resolve("server.key"), null));
    ServerSocket front = stopLater(new ServerSocket(0, 5, Ports.LOOPBACK));
    Semaphore hungUp = new Semaphore(0);
    ExecutorService relay = Executors.newSingleThreadExecutor();
    stopLater(relay::shutdownNow);
    relay.submit(
        () -> {
          while (true) {
            try (Socket plain = front.accept()) {
              answerOnceAndNotify(plain, ((JdkSslContext) context).context());
              plain.getInputStream().readAllBytes();
              hungUp.release();
            }
          }
        });
    secondary
        .configure(
            """
            limits: {transfer-idle: 1h}
            zones: [{name: %s, primaries: {address: "127.0.0.1:%d", tls: {pin: "%s"}}}]
            """
                .formatted(ZONE, front.getLocalPort(), pin()))
        .must("reload");
    secondary.dig.awaitSerial(ZONE, 1);
    assertThat(secondary.post("/v1/refresh?full&zone=" + ZONE).statusCode()).isEqualTo(200);
    assertThat(hungUp.tryAcquire(30, TimeUnit.SECONDS)).isTrue();
  }

  /** Sends close_notify after one transfer, and leaves the socket under it open. */
  private static void answerOnceAndNotify(Socket plain, SSLContext context) throws IOException {
    SSLSocket tls = (SSLSocket) context.getSocketFactory().createSocket(plain, null, false);
    tls.setHandshakeApplicationProtocolSelector((socket, offered) -> "dot");
    Message query = Dig.parse(Dig.receive(tls));
    Dig.send(tls, ScriptedPrimary.reply(query, new ScriptedPrimary().whole(1)).toWire());
    tls.close();
  }

  @Test
  void thereIsNoFallingBackToClearTextOrToAnOlderTls() {
    startPrimary("");
    TestServer clear = server("clear");
    clear.write("zone", zone(1));
    clear.start(
        "limits: {tcp-idle: 1s}\nzones: [{name: %s, file: zone, allow-transfer: 127.0.0.1}]"
            .formatted(ZONE));
    assertThat(transfer(clear.port, "name: server.test, ca-file: ../server.pem").err())
        .contains("TLS handshake");
    assertThat(secondary.dig.serial(ZONE)).isNull();
    assertThat(
            Tools.run(folder, "openssl", "s_client", "-connect", "127.0.0.1:" + tlsPort, "-tls1_2")
                .exitCode())
        .isNotZero();
    assertThat(
            Tools.run(
                    folder,
                    "openssl",
                    "s_client",
                    "-connect",
                    "127.0.0.1:" + tlsPort,
                    "-alpn",
                    "dot")
                .output())
        .contains("TLSv1.3", "ALPN protocol: dot");
  }

  @Test
  void aNameInTheSubjectAloneIsNotEnough() {
    Tools.run(
        folder,
        "openssl",
        "req",
        "-x509",
        "-key",
        "server.key",
        "-subj",
        "/CN=server.test",
        "-out",
        "server.pem");
    startPrimary("");
    assertThat(transfer(tlsPort, "name: server.test, ca-file: ../server.pem").err())
        .contains("subjectAltName");
  }

  @Test
  void anUpdateRuleMayInsistOnTls() throws Exception {
    primary.start(
        """
        tls: {listen: "127.0.0.1:%d", certificate: ../server.pem, private-key: ../server.key}
        zones: [{name: %s, file: zone, allow-update: {address: 127.0.0.1, tls: true}}]
        """
            .formatted(tlsPort, ZONE));
    String change = "add www 60 A 192.0.2.1";
    assertThat(Updates.send(primary.dig, ZONE, null, change)).isEqualTo("REFUSED");

    KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
    trusted.load(null, null);
    try (InputStream pem = Files.newInputStream(folder.resolve("server.pem"))) {
      trusted.setCertificateEntry(
          "server", CertificateFactory.getInstance("X.509").generateCertificate(pem));
    }
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    try (Socket socket = context.getSocketFactory().createSocket(Ports.LOOPBACK, tlsPort)) {
      byte[] request = Updates.of(ZONE, null, change).toWire();
      DataOutputStream out = new DataOutputStream(socket.getOutputStream());
      out.writeShort(request.length);
      out.write(request);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      assertThat(new Message(in.readNBytes(in.readUnsignedShort())).getRcode())
          .isEqualTo(Rcode.NOERROR);
    }
    assertThat(primary.dig.answers("www." + ZONE, "A")).containsExactly("192.0.2.1");
  }
}
