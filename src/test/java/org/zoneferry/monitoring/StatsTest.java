package org.zoneferry.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.TestServer.zone;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.Message;
import org.xbill.DNS.TSIG;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class StatsTest extends ServerTest {
  private TestServer server;

  @BeforeEach
  void start() {
    server = server("primary");
    server.write("zone", zone(1, "www A 192.0.2.1"));
    server.start(
        """
        keys: {xfr: {secret: "%1$s"}, old: {secret: "%1$s"}}
        defaults: {allow-transfer: {key: xfr}}
        zones: [{name: a.test, file: zone}, {name: b.test, file: zone}, {name: idle.test, file: zone}]
        """
            .formatted(TestServer.SECRET));
  }

  @Test
  void countsByTypeCodeTransportZoneAndClientAcrossVersions() {
    server.dig.ask("www.a.test", "A");
    server.write("zone", zone(2));
    server.must("reload");
    server.dig.ask("www.A.test", "A");
    server.dig.tcp(query("b.test", "MX"));
    server.dig.ask("example.org", "TYPE4711");

    JsonNode stats = server.cli("stats", "--json").json();
    assertThat(stats.path("types")).hasToString("{\"A\":2,\"MX\":1,\"other\":1}");
    assertThat(stats.path("rcodes")).hasToString("{\"NOERROR\":2,\"NXDOMAIN\":1,\"REFUSED\":1}");
    assertThat(stats.path("transports")).hasToString("{\"udp\":3,\"tcp\":1}");
    assertThat(stats.path("zones")).hasToString("{\"a.test.\":2,\"b.test.\":1}");
    assertThat(stats.path("clients")).hasToString("{\"127.0.0.1\":4}");
    assertThat(server.must("stats", "--top", "1"))
        .containsPattern("a.test. +2")
        .containsPattern("127.0.0.1 +4")
        .doesNotContain("b.test");
    assertThat(server.get("/v1/stats").statusCode()).isEqualTo(401);
    assertThat(server.get("/metrics").body())
        .contains(
            "zoneferry_requests_total{transport=\"udp\"} 3.0",
            "zoneferry_query_types_total{type=\"MX\"} 1.0",
            "zoneferry_query_types_total{type=\"other\"} 1.0",
            "zoneferry_zone_queries_total{zone=\"a.test.\"} 2.0")
        .doesNotContain("4711", "example.org");
  }

  @Test
  void tellsWhenEachKeyLastSignedARequestValidly() {
    Instant before = Instant.now().minusSeconds(1);
    server.dig.axfr("a.test", TestServer.KEY);
    Message forged = query("a.test", "SOA");
    forged.setTSIG(new TSIG(TSIG.HMAC_SHA256, "old", "d3Jvbmc="));
    server.dig.udp(forged);

    JsonNode keys = server.cli("status", "--json").json().path("keys");
    assertThat(keys.path(0)).hasToString("{\"name\":\"old.\",\"last_used\":null,\"client\":null}");
    assertThat(Instant.parse(keys.at("/1/last_used").asText())).isAfter(before);
    assertThat(server.must("status", "--keys"))
        .containsPattern("old\\. +- +-")
        .containsPattern("xfr\\. +(now|\\d+s ago) +127.0.0.1");
    assertThat(server.get("/metrics").body())
        .contains("zoneferry_key_last_use_time_seconds{key=\"old.\"} 0.0")
        .containsPattern("key=\"xfr.\"} [1-9]");
  }
}
