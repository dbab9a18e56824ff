package org.zoneferry.sign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;
import org.zoneferry.testing.Updates;

class SigningTest extends ServerTest {
  private static final String ZONE = "example.test.";
  private static final String QUICK = "dnskey-ttl: 1s, propagation-delay: 0s, parent-check: 1s";
  private static final String BODY =
      "$TTL 1\n@ SOA ns.example.net. admin.example.net. 1 3600 600 86400 1\n@ NS ns.example.net.\nWww A 192.0.2.1\n*.w TXT any\na.b.deep A 192.0.2.2\nsub NS ns.sub\nns.sub A 192.0.2.9\n";

  private TestServer server;

  private void configure(String settings) {
    server.configure(
        TestServer.KEYS
            + "zones: [{name: %s, file: zone, allow-transfer: 127.0.0.1, allow-update: {key: xfr}, %s}]"
                .formatted(ZONE, settings));
  }

  private void start(String settings) {
    server = server("signer");
    server.write("zone", BODY);
    configure(settings);
    server.start();
  }

  private List<String> keys() {
    return keysOf(server);
  }

  private static List<String> keysOf(TestServer from) {
    return Dig.lines(from.dig.tcp(Dig.query(ZONE, "DNSKEY")), org.xbill.DNS.Section.ANSWER);
  }

  private static List<String> contents(TestServer from) {
    return from.dig.axfr(ZONE, null).stream().map(Object::toString).distinct().sorted().toList();
  }

  private void assertVerifies(TestServer from) {
    Path file = from.write("signed", from.must("dump", ZONE));
    Tools.Result result = Tools.run(folder, "dnssec-verify", "-z", "-o", ZONE, file.toString());
    assertThat(result.exitCode()).as(result.output()).isZero();
  }

  private void awaitStep(String step) {
    eventually(() -> assertThat(server.status(ZONE).at("/signing/step").asText()).isEqualTo(step));
  }

  @Test
  void theDifferenceFromTheFileIsTheUpdatesAlone() {
    start("sign: {denial: nsec3}");
    server.must("update", ZONE, "--add", "fresh 60 A 192.0.2.3");
    assertThat(server.must("diff", ZONE, "--file").lines().filter(line -> !line.contains(" SOA ")))
        .containsExactly("+fresh." + Dig.name(ZONE) + " 60 IN A 192.0.2.3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "algorithm: ecdsap256sha256",
        "algorithm: ecdsap384sha384, denial: nsec3",
        "algorithm: ed25519, denial: nsec3, opt-out: true",
        "algorithm: rsasha256, keys: split"
      })
  void bindAcceptsTheZoneAndItsKeysGoThereAndBack(String how) {
    start("zonemd: generate, sign: {" + how + "}");
    assertThat(Updates.send(server.dig, ZONE, TestServer.KEY, "add x.new 60 A 192.0.2.3"))
        .isEqualTo("NOERROR");
    assertVerifies(server);
    Path exported = folder.resolve("keys");
    server.must("keys", ZONE, "--export", exported.toString());
    Path plain = server.write("plain", BODY);
    Tools.Result bind =
        Tools.run(
            folder,
            "dnssec-signzone",
            "-S",
            "-z",
            "-K",
            exported.toString(),
            "-o",
            ZONE,
            plain.toString());
    assertThat(bind.exitCode()).as(bind.output()).isZero();

    TestServer next = server("next");
    next.start(
        "zones: [{name: %s, file: '%s.signed', sign: {import-keys: '%s'}}]"
            .formatted(ZONE, plain, exported));
    assertThat(keysOf(next)).isNotEmpty().isEqualTo(keysOf(server));
    assertVerifies(next);
  }

  @Test
  void unboundProvesAnswersThroughAZskRollover() throws IOException {
    start("sign: {keys: split, denial: nsec3, " + QUICK + "}");
    awaitStep("steady");
    int port = Ports.free();
    Path config =
        server.write(
            "unbound.conf",
            """
        server:
          interface: 127.0.0.1@%d
          username: ""
          chroot: ""
          pidfile: ""
          directory: "%s"
          use-syslog: no
          do-not-query-localhost: no
          local-zone: "test." nodefault
          trust-anchor-signaling: no
          trust-anchor: "%s"
        stub-zone:
          name: "."
          stub-addr: 127.0.0.1@%d
        stub-zone:
          name: "%s"
          stub-addr: 127.0.0.1@%d
        """
                .formatted(
                    port, folder, server.must("ds", ZONE).strip(), server.port, ZONE, server.port));
    Process unbound =
        new ProcessBuilder(Tools.require("unbound"), "-d", "-c", config.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("unbound.log").toFile())
            .start();
    stopLater(unbound::destroyForcibly);
    Dig resolver = new Dig(port);
    eventually(
        () -> assertThat(folder.resolve("unbound.log")).content().contains("start of service"));
    List<String> first = keys();
    server.must("rollover", ZONE, "--zsk");
    assertThat(server.cli("rollover", ZONE, "--ksk").err()).contains("still publishing");
    do {
      for (String name : List.of("www.", "nope.", "x.w.", "b.deep.")) {
        Message query = Dig.query(name + ZONE, "A");
        query.getHeader().setFlag(Flags.RD);
        query.getHeader().setFlag(Flags.AD);
        assertThat(resolver.udp(query).getHeader().getFlag(Flags.AD)).as(name).isTrue();
      }
    } while (keys().size() == 3);
    assertThat(keys()).hasSize(2).isNotEqualTo(first);
  }

  @Test
  void updatesRollbacksAndRestartsKeepItValid() {
    start("sign: true");
    assertThat(Updates.send(server.dig, ZONE, TestServer.KEY, "delete @ DNSKEY"))
        .isEqualTo("REFUSED");
    Updates.send(server.dig, ZONE, TestServer.KEY, "add deep 60 NS ns.example.net.");
    assertVerifies(server);
    server.must("rollback", ZONE, "1");
    assertThat(server.dig.answers("a.b.deep." + ZONE, "A")).hasSize(1);
    server.write("zone", BODY + "more A 192.0.2.7\n");
    server.must("reload", ZONE);
    assertThat(server.dig.serial(ZONE)).isEqualTo(4);
    assertVerifies(server);
    List<String> before = contents(server);
    server.restart();
    assertThat(contents(server)).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"zoneferry.db.*", "keys-.*"})
  void keysOutliveTheLossOfEitherCopy(String lost) throws IOException {
    start("sign: true");
    List<String> before = keys();
    server.close();
    try (Stream<Path> files = Files.list(server.folder.resolve("state"))) {
      assertThat(
              files
                  .filter(file -> file.getFileName().toString().matches(lost))
                  .map(file -> file.toFile().delete()))
          .containsOnly(true);
    }
    server.start();
    assertThat(keys()).isEqualTo(before).hasSize(1);
  }

  @Test
  void anOldBackupDoesNotUndoARollover() throws IOException {
    start("sign: true");
    Path backup = folder.resolve("backup.db");
    server.must("backup", backup.toString());
    server.must("rollover", ZONE, "--ksk");
    List<String> both = keys();
    server.close();
    Files.copy(
        backup, server.folder.resolve("state/zoneferry.db"), StandardCopyOption.REPLACE_EXISTING);
    server.start();
    eventually(() -> assertThat(keys()).isEqualTo(both).hasSize(2));
  }

  @Test
  void signingStartsOnReloadAndARemovedSettingDropsNothing() {
    start("sign: false");
    configure("sign: true");
    server.must("reload");
    List<String> before = keys();
    configure("sign: false");
    server.write("zone", BODY + "more A 192.0.2.7\n");
    server.must("reload");
    eventually(
        () ->
            assertThat(server.status(ZONE).path("warnings").toString())
                .contains("sign was removed"));
    assertThat(keys()).isEqualTo(before).hasSize(1);
    assertVerifies(server);
  }

  @Test
  void missingKeysAreNotMadeUp() throws IOException {
    Files.createDirectory(folder.resolve("empty"));
    start("sign: {import-keys: '" + folder.resolve("empty") + "'}");
    server.awaitError(ZONE, "has no key of this zone");
  }

  @Test
  void aStepWaitsForASecondaryThatIsDown() {
    String down = "127.0.0.1:" + Ports.free();
    start("notify: '" + down + "', sign: {" + QUICK + "}");
    eventually(() -> assertThat(server.must("keys", ZONE)).contains("introducing", down));
    assertThat(server.cli("ds", ZONE).exitCode()).isEqualTo(1);
  }

  @Test
  void theZoneStaysSignedUntilTheParentHasNoDs() {
    TestServer parent = server("parent");
    parent.write(
        "zone",
        TestServer.zone(1, "example NS ns.example.net.", "example 1 DS 1 13 2 " + "ab".repeat(32)));
    parent.start(TestServer.KEYS + "zones: [{name: test, file: zone, allow-update: {key: xfr}}]");
    start("sign: {parent: '" + parent.address() + "', " + QUICK + "}");
    server.must("unsign", ZONE);
    eventually(
        () ->
            assertThat(server.must("keys", ZONE))
                .contains("delete the DS (" + parent.address(), "fits none of the zone's keys"));
    assertThat(server.dig.answers(ZONE, "CDS").toString()).contains("0 0 0 00");
    Updates.send(parent.dig, "test.", TestServer.KEY, "delete example DS");
    awaitStep("insecure");
    assertThat(contents(server).toString()).doesNotContain("RRSIG", "NSEC", "DNSKEY");
  }

  @Test
  void aSecondaryKeepsThePrimarysSerialApartFromItsOwn() {
    start("sign: false");
    TestServer signer =
        server("secondary")
            .start(
                "zones: [{name: %s, primaries: '%s', allow-transfer: 127.0.0.1, sign: true}]"
                    .formatted(ZONE, server.address()));
    signer.dig.awaitSerial(ZONE, 1);
    signer.must("rollover", ZONE, "--ksk");
    signer.restart();
    Updates.send(server.dig, ZONE, TestServer.KEY, "add new 60 A 192.0.2.3");
    signer.must("refresh", ZONE);
    assertThat(signer.dig.serial(ZONE)).isEqualTo(3);
    assertThat(signer.dig.answers("new." + ZONE, "A")).hasSize(1);
    assertThat(signer.status(ZONE).at("/last_transfer/type").asText()).isEqualTo("IXFR");
    assertVerifies(signer);
  }

  @Test
  void itSignsWithoutTheNativeLibrary() {
    server = server("signer");
    server.write("zone", BODY);
    configure("sign: true");
    server.spawn("-Dzoneferry.noNativeCrypto=true");
    server.awaitState(ZONE, "ok");
    assertVerifies(server);
  }

  @Test
  void aServerThatSignsNothingLoadsNoSigner() throws IOException {
    server = server("plain");
    server.write("zone", BODY);
    configure("sign: false");
    server.spawn("-verbose:class").dig.awaitSerial(ZONE, 1);
    server.must("update", ZONE, "--add", "new TXT x");
    server.must("status");
    assertThat(server.log())
        .contains("zoneferry.cli.Server ")
        .doesNotContain("corretto", "sign.ZoneSigner ", "custody.Witnesses ");
  }
}
