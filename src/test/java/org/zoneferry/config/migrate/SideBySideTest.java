package org.zoneferry.config.migrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.xbill.DNS.Section;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.TSIG;
import org.xbill.DNS.ZoneTransferException;
import org.xbill.DNS.ZoneTransferIn;
import org.zoneferry.config.ConfigException;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.PeerServer;
import org.zoneferry.testing.PeerServer.Kind;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

/** Runs a real server and then its imported configuration, and compares who gets what. */
class SideBySideTest extends ServerTest {
  private static final String OTHER_SECRET = "b3RoZXItb3RoZXItb3RoZXItb3RoZXItb3RoZXItMDI=";
  private static final Map<String, TSIG> KEYS =
      Map.of("xfr", TestServer.KEY, "other", new TSIG(TSIG.HMAC_SHA256, "other", OTHER_SECRET));
  private static final String UNSIGNED = "unsigned";
  private static final List<String> SOURCES = List.of("127.0.0.2", "127.0.0.9", "127.0.0.130");
  private static final List<String> ZONES =
      List.of("net.test", "key.test", "both.test", "closed.test", "copy.test");

  private static final Set<String> NOTIFIED =
      Set.of("0 net.test.", "1 net.test.", "1 key.test. xfr.");

  private record Request(String zone, String source, String key) {}

  @ParameterizedTest
  @EnumSource(Kind.class)
  void importedServerGivesTheSameZonesToTheSameClients(Kind kind) throws Exception {
    TestServer upstream = server("upstream");
    upstream.write("zone", TestServer.zone(1, "copied AAAA 2001:db8::1"));
    upstream.start(
        TestServer.KEYS + "zones: [{name: copy.test, file: zone, allow-transfer: {key: xfr}}]");
    PeerServer original = stopLater(new PeerServer(kind, folder.resolve("original")));
    for (String zone : ZONES.subList(0, 4)) {
      original.write(
          zone + ".zone", TestServer.zone(1, "@ MX 10 mail", "* 60 TXT \"in " + zone + "\""));
    }
    NotifyTargets targets = stopLater(new NotifyTargets(3));
    Path zones = original.write("zones.conf", targets.fillIn(zones(kind, upstream.port)));
    String include = kind == Kind.BIND ? "include \"%s\";\n" : "include: \"%s\"\n";
    Path config = original.write("main.conf", original.configuration() + include.formatted(zones));

    original.run(config);
    Map<Request, Set<String>> before = transfers(original.dig);
    Set<Request> answeredBefore = answered(original.dig);
    targets.awaitExactly(NOTIFIED);
    original.close();
    targets.forget();
    startImported(config, original.dig);
    Map<Request, Set<String>> after = transfers(original.dig);

    assertThat(before.keySet())
        .contains(
            new Request("net.test", "127.0.0.2", UNSIGNED),
            new Request("key.test", "127.0.0.130", "xfr"),
            new Request("both.test", "127.0.0.9", "xfr"),
            new Request("copy.test", "127.0.0.2", "other"))
        .doesNotContain(new Request("net.test", "127.0.0.9", UNSIGNED));
    if (kind != Kind.BIND) {
      // The one documented difference: a client that is admitted unsigned may also sign.
      Set<String> records = before.get(new Request("net.test", "127.0.0.2", UNSIGNED));
      KEYS.keySet().forEach(key -> before.put(new Request("net.test", "127.0.0.2", key), records));
    }
    assertThat(after).containsExactlyInAnyOrderEntriesOf(before);
    assertThat(answeredBefore)
        .contains(new Request("closed.test", "127.0.0.9", UNSIGNED))
        .doesNotContain(new Request("closed.test", "127.0.0.130", UNSIGNED));
    assertThat(answered(original.dig)).isEqualTo(answeredBefore);
    targets.awaitExactly(NOTIFIED);
  }

  private static Set<Request> answered(Dig dig) throws IOException {
    Set<Request> answered = new HashSet<>();
    for (String source : SOURCES) {
      SimpleResolver client = new SimpleResolver(dig.server());
      client.setLocalAddress(new InetSocketAddress(source, 0));
      for (String zone : ZONES) {
        if (!client.send(Dig.query(zone, "SOA")).getSection(Section.ANSWER).isEmpty()) {
          answered.add(new Request(zone, source, UNSIGNED));
        }
      }
    }
    return answered;
  }

  private void startImported(Path config, Dig originalAddress) throws ConfigException {
    TestServer.Output imported = TestServer.run("import", config.toString());
    assertThat(imported.exitCode()).as(imported.err()).isZero();
    TestServer server = server("imported");
    server.write(
        "zoneferry.yaml",
        imported.out() + "\nadmin: {listen: \"127.0.0.1:" + server.adminPort + "\"}\n");
    assertThat(ConfigReader.read(server.configFile()).listen())
        .containsExactly(originalAddress.server());
    server.start();
  }

  /**
   * Tries every zone from every source with every key, and returns the records of those granted.
   */
  private static Map<Request, Set<String>> transfers(Dig dig) {
    Map<Request, Set<String>> granted = new HashMap<>();
    for (String zone : ZONES) {
      dig.awaitSerial(zone, 1);
      for (String source : SOURCES) {
        for (String key : List.of(UNSIGNED, "xfr", "other")) {
          Request request = new Request(zone, source, key);
          // NSD drops its connections when it reloads, as it does after fetching a zone.
          await()
              .pollDelay(Duration.ZERO)
              .pollInSameThread()
              .ignoreExceptionsInstanceOf(IOException.class)
              .until(() -> transfer(dig, request), answer -> true)
              .ifPresent(records -> granted.put(request, records));
        }
      }
    }
    return granted;
  }

  private static Optional<Set<String>> transfer(Dig dig, Request request) throws IOException {
    ZoneTransferIn transfer =
        ZoneTransferIn.newAXFR(Dig.name(request.zone()), dig.server(), KEYS.get(request.key()));
    transfer.setLocalAddress(new InetSocketAddress(request.source(), 0));
    try {
      transfer.run();
      return Optional.of(
          transfer.getAXFR().stream().map(Object::toString).collect(Collectors.toSet()));
    } catch (ZoneTransferException refused) {
      return Optional.empty();
    }
  }

  private static String zones(Kind kind, int upstreamPort) {
    return switch (kind) {
      case BIND ->
          """
          key other { algorithm hmac-sha256; secret "%s"; };
          acl near { !127.0.0.8/29; 127.0.0.0/25; };
          masters upstream port %d { 127.0.0.1 key xfr; };
          zone "net.test" { type master; file "net.test.zone"; allow-transfer { near; };
            also-notify { 127.0.0.1 port PORT0; 127.0.0.1 port PORT1; }; };
          zone "key.test" { type primary; file "key.test.zone"; allow-transfer { !127.0.0.2; key xfr; };
            also-notify port PORT1 { 127.0.0.1 key xfr; }; };
          zone "both.test" {
            type primary; file "both.test.zone"; allow-transfer { !{ !127.0.0.0/25; any; }; key xfr; };
          };
          zone "closed.test" { type primary; file "closed.test.zone"; allow-transfer { none; };
            allow-query { !127.0.0.2; 127.0.0.0/25; }; notify no; also-notify { 127.0.0.1 port PORT2; }; };
          zone "copy.test" { type slave; masters { upstream; }; allow-transfer { key other; }; };
          """
              .formatted(OTHER_SECRET, upstreamPort);
      case NSD ->
          """
          key:
            name: other
            algorithm: hmac-sha256
            secret: "%s"
          pattern:
            name: local
            zonefile: "%%s.zone"
          zone:
            name: net.test
            include-pattern: local
            provide-xfr: 127.0.0.0/25 NOKEY
            notify: 127.0.0.1@PORT0 NOKEY
            notify: 127.0.0.1@PORT1 NOKEY
            provide-xfr: 127.0.0.8-127.0.0.15 BLOCKED
          zone:
            name: key.test
            include-pattern: local
            provide-xfr: 0.0.0.0/0 xfr
            notify: 127.0.0.1@PORT1 xfr
          zone:
            name: both.test
            include-pattern: local
            provide-xfr: 127.0.0.0&255.255.255.128 xfr
          zone:
            name: closed.test
            allow-query: 127.0.0.0/25 NOKEY
            allow-query: 127.0.0.2 BLOCKED
            include-pattern: local
          zone:
            name: copy.test
            request-xfr: AXFR 127.0.0.1@%d xfr
            provide-xfr: 127.0.0.2 other
          """
              .formatted(OTHER_SECRET, upstreamPort);
      case KNOT ->
          """
          key:
            - id: other
              algorithm: hmac-sha256
              secret: %s
          remote:
            - id: upstream
              address: 127.0.0.1@%d
              key: xfr
            - id: first
              address: 127.0.0.1@PORT0
            - id: second
              address: 127.0.0.1@PORT1
            - id: second-signed
              address: 127.0.0.1@PORT1
              key: xfr
            - id: unused
              address: 127.0.0.1@PORT2
          mod-queryacl:
            - id: few
              address: [127.0.0.1, 127.0.0.8/29]
          acl:
            - id: banned
              address: 127.0.0.8-127.0.0.15
              action: transfer
              deny: on
            - id: near
              address: 127.0.0.0/25
              action: transfer
            - id: near-and-signed
              address: 127.0.0.0/25
              key: xfr
              action: transfer
            - id: other
              key: other
              action: transfer
          zone:
            - domain: net.test
              acl: [banned, near]
              notify: [first, second]
            - domain: key.test
              acl: signed
              notify: second-signed
            - domain: both.test
              acl: near-and-signed
            - domain: closed.test
              module: mod-queryacl/few
            - domain: copy.test
              master: upstream
              acl: other
          """
              .formatted(OTHER_SECRET, upstreamPort);
    };
  }
}
