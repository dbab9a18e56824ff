package org.zoneferry.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

class MetricsTest extends ServerTest {
  private static final Path OPS = Path.of("ops").toAbsolutePath();

  @Test
  void alertRulesAreValidAndPassTheirTests() {
    assertSucceeds(Tools.run(OPS, "promtool", "check", "rules", "alerts.yaml"));
    assertSucceeds(Tools.run(OPS, "promtool", "test", "rules", "alerts.test.yaml"));
  }

  @Test
  void aScrapePassesPromtoolsChecks() throws IOException {
    Files.writeString(folder.resolve("scrape"), scrapeOfEveryKind(""));
    assertSucceeds(
        Tools.run(folder, "sh", "-c", "\"$0\" check metrics < scrape", Tools.require("promtool")));
  }

  @Test
  void theRulesNameOnlyMetricsThatExistAndTheManualListsThemAll() throws IOException {
    Set<String> served = metricsIn(scrapeOfEveryKind(""));
    assertThat(metricsIn(Files.readString(OPS.resolve("alerts.yaml"))))
        .isNotEmpty()
        .isSubsetOf(served);
    assertThat(metricsIn(Files.readString(Path.of("docs/monitoring.md")))).isEqualTo(served);
  }

  @Test
  void theSeriesOfEachZoneCanBeSwitchedOff() {
    assertThat(scrapeOfEveryKind("metrics: {per-zone: false}\n"))
        .contains("zoneferry_zones{state=\"ok\"} 1.0", "zoneferry_max_secondary_lag_seconds")
        .doesNotContain("example.com");
  }

  @Test
  void reportsQueriesSerialsAndLag() {
    TestServer server = signedSecondary("");
    server.dig.ask("missing.example.com", "A");

    assertThat(server.get("/metrics").body())
        .contains(
            "zoneferry_queries_total{rcode=\"NXDOMAIN\",transport=\"udp\"} 1.0",
            "zoneferry_zone_serial{zone=\"example.com.\"} 7.0")
        .containsPattern("zoneferry_zone_expiry_seconds\\S+ 86\\d{3}\\.0")
        .containsPattern("zoneferry_secondary_in_sync\\S+ 0\\.0");
  }

  private String scrapeOfEveryKind(String settings) {
    return signedSecondary(settings).get("/metrics").body();
  }

  /** A zone that has every series: it expires, has signatures, and has a secondary that is down. */
  private TestServer signedSecondary(String settings) {
    TestServer primary = server("primary");
    primary.write(
        "zone",
        TestServer.zone(
            7,
            "@ DNSKEY 257 3 13 AAAA",
            "@ RRSIG SOA 13 2 300 20370101000000 20200101000000 1 example.com. AAAA"));
    primary.start("zones: [{name: example.com, file: zone, allow-transfer: 127.0.0.1}]");
    TestServer server =
        server("secondary")
            .start(
                settings
                    + TestServer.KEYS
                    + "zones: [{name: example.com, primaries: '%s', notify: '127.0.0.1:%d'}]"
                        .formatted(primary.address(), Ports.free()));
    eventually(
        () -> {
          JsonNode status = server.status("example.com");
          assertThat(status.at("/secondaries/0/in_sync").asText()).isEqualTo("false");
          assertThat(status.hasNonNull("signatures_expire")).isTrue();
        });
    return server;
  }

  private static Set<String> metricsIn(String text) {
    return Pattern.compile("zoneferry_\\w+")
        .matcher(text)
        .results()
        .map(match -> match.group())
        .collect(Collectors.toSet());
  }

  private static void assertSucceeds(Tools.Result result) {
    assertThat(result.exitCode()).as(result.output()).isZero();
  }
}
