package org.zoneferry.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.PeerServer;
import org.zoneferry.testing.PeerZone;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;
import org.zoneferry.testing.Updates;

/** Real clients, and BIND as the reference. */
class UpdateClientsTest extends InteropTest {
  private TestServer primary(String rule) {
    TestServer server = server("primary");
    server.write("zone", TestServer.zone(1));
    return server.start(
        TestServer.KEYS
            + "zones: [{name: example.com, file: zone, allow-transfer: 127.0.0.1, allow-update: %s}]"
                .formatted(rule));
  }

  @ParameterizedTest
  @CsvSource({"nsupdate, -t30", "nsupdate, -v", "knsupdate, -t30", "knsupdate, -v"})
  void nsupdateAndKnsupdateChangeRecordsOverUdpAndTcp(String program, String option) {
    TestServer server = primary("{key: xfr}");
    Path script =
        server.write(
            "script",
            "server 127.0.0.1 %d\nzone example.com.\nprereq nxdomain www.example.com.\nupdate add www.example.com. 60 A 192.0.2.1\nsend\n"
                .formatted(server.port));
    String[] arguments = {option, "-y", "hmac-sha256:xfr:" + TestServer.SECRET, script.toString()};

    Tools.Result first = Tools.run(folder, program, arguments);
    assertThat(first.exitCode()).as(first.output()).isZero();
    assertThat(server.dig.answers("www.example.com", "A")).containsExactly("192.0.2.1");
    assertThat(Tools.run(folder, program, arguments).output()).contains("YXDOMAIN");
  }

  @Test
  void randomUpdatesEndAsTheyDoInBind() {
    TestServer server = primary("{key: xfr}");
    PeerServer bind = peer(PeerServer.Kind.BIND);
    bind.write("example.com.zone", TestServer.zone(1));
    String settings =
        bind.configuration(PeerZone.primary(ZONE))
            .replace(
                "type primary;",
                "type primary; allow-update { key xfr; }; check-names ignore; check-integrity no;");
    bind.run(bind.write("peer.conf", settings)).awaitSerial(ZONE, 1);

    Random random = new Random(1);
    for (int i = 0; i < 200; i++) {
      String[] lines =
          Stream.generate(() -> randomLine(random))
              .limit(1 + random.nextInt(4))
              .toArray(String[]::new);
      assertThat(Updates.send(server.dig, ZONE, TestServer.KEY, lines))
          .as(String.join("; ", lines))
          .isEqualTo(Updates.send(bind.dig, ZONE, TestServer.KEY, lines));
      assertThat(withoutSoa(server.dig))
          .as(String.join("; ", lines))
          .isEqualTo(withoutSoa(bind.dig));
    }
  }

  @Test
  void certbotGetsAWildcardCertificateFromPebbleWithANarrowKey() throws IOException {
    TestServer server =
        primary("{key: xfr, names: '_acme-challenge.**.example.com', types: TXT, expires: 1d}");
    int port = Ports.free();
    Tools.certify(folder, "acme", "-subj /CN=localhost");
    Path settings =
        server.write(
            "pebble.json",
            "{\"pebble\": {\"listenAddress\": \"127.0.0.1:%d\", \"certificate\": \"acme.pem\", \"privateKey\": \"acme.key\"}}"
                .formatted(port));
    Path login =
        server.write(
            "login.ini",
            """
            dns_rfc2136_server = 127.0.0.1
            dns_rfc2136_port = %d
            dns_rfc2136_name = xfr
            dns_rfc2136_secret = %s
            dns_rfc2136_algorithm = HMAC-SHA256
            """
                .formatted(server.port, TestServer.SECRET));
    ProcessBuilder pebble =
        new ProcessBuilder(
            Tools.require("pebble"),
            "-config",
            settings.toString(),
            "-dnsserver",
            server.address());
    pebble.environment().putAll(Map.of("PEBBLE_VA_NOSLEEP", "1", "PEBBLE_WFE_NONCEREJECT", "0"));
    Process authority =
        pebble
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("pebble.log").toFile())
            .start();
    stopLater(authority::destroyForcibly);
    eventually(
        () ->
            assertThatCode(() -> new Socket(Ports.LOOPBACK, port).close())
                .doesNotThrowAnyException());

    String command =
        "-i PATH=/usr/bin:/bin %s certonly -n --agree-tos --register-unsafely-without-email --no-verify-ssl --server https://127.0.0.1:%d/dir --dns-rfc2136 --dns-rfc2136-credentials %s --dns-rfc2136-propagation-seconds 0 -d example.com -d *.example.com --config-dir certbot --work-dir certbot --logs-dir certbot"
            .formatted(Tools.require("certbot"), port, login);
    Tools.Result certbot = Tools.run(folder, "env", command.split(" ", -1));
    assertThat(certbot.exitCode()).as(certbot.output()).isZero();
    assertThat(folder.resolve("certbot/live/example.com/cert.pem")).exists();
    assertThat(server.dig.axfr(ZONE, null)).as("no challenge is left").hasSize(2);
  }

  private static Set<String> withoutSoa(Dig server) {
    return server.axfr(ZONE, null).stream()
        .skip(1)
        .map(record -> record.toString().toLowerCase(Locale.ROOT))
        .collect(Collectors.toSet());
  }

  private static String randomLine(Random random) {
    List<String> names = List.of("@", "a", "A", "x.a", "*.a", "b", "ns.b");
    List<String> data =
        List.of(
            "A 192.0.2.1",
            "A 192.0.2.2",
            "TXT one",
            "CNAME one.example.net.",
            "CNAME two.example.net.",
            "NS ns.example.net.",
            "NS ns2.example.net.",
            "DS 1 13 2 " + "ab".repeat(32),
            "DNAME example.net.");
    String name = names.get(random.nextInt(names.size()));
    String record = data.get(random.nextInt(name.equals("@") ? 7 : data.size()));
    String type = record.split(" ", 2)[0];
    return switch (random.nextInt(12)) {
      case 0 -> "delete " + name;
      case 1, 2 -> "delete " + name + " " + type;
      case 3, 4 -> "delete " + name + " " + record;
      case 5 ->
          List.of(
                  "present " + name,
                  "absent " + name,
                  "present " + name + " " + record,
                  "absent " + name + " " + type)
              .get(random.nextInt(4));
      default -> "add " + name + " " + 60 * random.nextInt(3) + " " + record;
    };
  }
}
