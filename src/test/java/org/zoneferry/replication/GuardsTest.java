package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.Eventually.throughout;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

class GuardsTest extends SecondaryTest {
  private static final String[] HOSTS =
      IntStream.range(0, 18).mapToObj(n -> "h" + n + " A 192.0.2.1").toArray(String[]::new);

  private void startGuarded() throws IOException {
    primary.publish(1, HOSTS).start();
    secondary.start(following("", "guard: {max-shrink: 30%}")).awaitState(ZONE, "ok");
  }

  @Test
  void aShrunkenVersionIsHeldFetchedOnceAndKeptAliveUntilApproved() throws IOException {
    primary.timers("1 1 2");
    startGuarded();
    primary.publish(2, HOSTS[0]);
    assertThat(secondary.awaitState(ZONE, "held").path("error").asText())
        .contains("from 20 to 3 records", "approve");
    throughout(Duration.ofMillis(2500), () -> Long.valueOf(1).equals(secondary.dig.serial(ZONE)));
    secondary.restart().awaitState(ZONE, "held");
    assertThat(secondary.cli("refresh", ZONE, "--json").json().path("outcome").asText())
        .isEqualTo("held");
    assertThat(primary.count("AXFR") + primary.count("IXFR")).isEqualTo(2);

    assertThat(secondary.must("diff", ZONE).lines().filter(line -> line.startsWith("-h")))
        .hasSize(17);
    assertThat(secondary.must("dump", ZONE, "--serial", "2")).hasLineCount(3);
    assertThat(secondary.cli("approve", ZONE, "--serial", "7").exitCode()).isOne();
    secondary.must("approve", ZONE);
    assertThat(secondary.awaitState(ZONE, "ok").path("serial").asLong()).isEqualTo(2);
    assertThat(secondary.cli("approve", ZONE).err()).contains("no version is held");
  }

  @Test
  void anIxfrIsGuardedTooAndALaterGoodVersionClearsTheHold() throws IOException {
    startGuarded();
    primary.offer(
        2,
        List.of(
            List.of(primary.soa(2), primary.soa(1)),
            List.of(HOSTS),
            List.of(primary.soa(2), primary.soa(2))));
    sendNotify();
    assertThat(secondary.awaitState(ZONE, "held").at("/held/source").asText()).startsWith("IXFR");
    primary.publish(3, Arrays.copyOf(HOSTS, 12)); // exactly 30% fewer
    secondary.must("refresh", ZONE);
    assertThat(secondary.awaitState(ZONE, "ok").path("held").isNull()).isTrue();
  }

  @Test
  void aTruncatedFileIsHeldUntilItIsPutBack() {
    TestServer server = server("primary");
    server.write("zone", zone(1, HOSTS));
    server.start(
        "zones: [{name: %s, file: zone, serial: auto, guard: {max-shrink: 30%%}}]".formatted(ZONE));
    server.write("zone", zone(1));
    assertThat(server.cli("reload").err()).contains("is held");
    server.restart().awaitState(ZONE, "held");
    server.write("zone", zone(1, HOSTS));
    server.must("reload");
    assertThat(server.restart().awaitState(ZONE, "ok").path("serial").asLong()).isOne();
  }

  @Test
  void aGeneratedDigestVerifiesDownstreamAndAMismatchKeepsTheOldVersion() {
    TestServer server = server("primary");
    String config = "zones: [{name: %s, file: zone, allow-transfer: 127.0.0.1, zonemd: %s}]";
    server.write("zone", zone(1, OLD));
    server.start(config.formatted(ZONE, "generate"));
    secondary
        .start(
            "zones: [{name: %s, primaries: \"%s\", zonemd: require}]"
                .formatted(ZONE, server.address()))
        .awaitState(ZONE, "ok");

    server.write("zone", zone(2, NEW, "@ ZONEMD 2 1 1 " + "00".repeat(48)));
    server.configure(config.formatted(ZONE, "off")).must("reload");
    assertRefreshFails("ZONEMD does not match");
    server.write("zone", zone(3, NEW));
    server.must("reload");
    assertRefreshFails("has no ZONEMD");

    server.write("zone", zone(4, NEW, "@ ZONEMD 4 1 241 " + "00".repeat(48)));
    server.must("reload");
    secondary
        .configure(
            "zones: [{name: %s, primaries: \"%s\", zonemd: verify}]"
                .formatted(ZONE, server.address()))
        .must("reload");
    secondary.dig.awaitSerial(ZONE, 4);
  }

  @Test
  void badSignaturesAreHeldExpiringOnesWarnedOfAndSignedZonesNotRolledBack() throws IOException {
    TestServer server = server("primary");
    String key =
        Tools.run(server.folder, "dnssec-keygen", "-q", "-a", "ED25519", "-f", "KSK", ZONE)
            .output()
            .strip();
    server.write("zone", sign(server, zone(1, OLD), "+2592000"));
    server.start(
        "zones: [{name: %s, file: zone, guard: {trust-anchor: \"%s.key\"}}]".formatted(ZONE, key));
    eventually(
        () -> assertThat(server.status(ZONE).path("signatures_expire").isTextual()).isTrue());
    assertThat(server.status(ZONE).path("warnings")).isEmpty();

    server.write("zone", sign(server, zone(2, OLD), "+2592000").replace("192.0.2.1", "192.0.2.66"));
    assertThat(server.cli("reload").err()).contains("is held", "DNSSEC", WWW);
    server.write("zone", sign(server, zone(3, NEW), "+86400"));
    server.must("reload");
    eventually(() -> assertThat(server.must("status")).contains("signatures start to expire"));
    assertThat(server.cli("rollback", ZONE, "1").err())
        .contains("signed zone cannot be rolled back");
    assertThat(server.cli("reload", ZONE, "--force").err()).contains("signed");
  }

  private static String sign(TestServer server, String text, String end) throws IOException {
    server.write("unsigned", text);
    Tools.Result result =
        Tools.run(
            server.folder,
            "dnssec-signzone",
            "-q",
            "-S",
            "-z",
            "-e",
            end,
            "-o",
            ZONE,
            "-f",
            "signed",
            "unsigned");
    assertThat(result.exitCode()).as(result.output()).isZero();
    return Files.readString(server.folder.resolve("signed"));
  }
}
