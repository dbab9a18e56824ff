package org.zoneferry.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class UnicodeZonesTest extends ServerTest {
  private static final String ASCII = "xn--bcher-kva.example.";

  @Test
  void aZoneNamedInUnicodeIsServedFoundAndShownBothWays() {
    TestServer server = server("server");
    server.write("zone", TestServer.zone(7, "www CNAME @"));
    server.start("zones: [{name: Bücher.example, file: zone}, {name: plain.example, file: zone}]");
    server.dig.awaitSerial(ASCII, 7);
    server.awaitState("bücher.example", "ok");

    assertThat(server.must("status", "BÜCHER.example")).contains(ASCII, "bücher.example.");
    assertThat(server.must("find", "--value", "bücher.example")).contains("www." + ASCII);
    assertThat(server.status("plain.example").get("unicode_name").isNull()).isTrue();
    for (String query :
        new String[] {"zone=b%C3%BCcher.example", "search=%C3%9Cch", "search=kva"}) {
      JsonNode zones = TestServer.parse(server.get("/v1/status?" + query).body()).path("zones");
      assertThat(zones.findValuesAsText("name")).containsExactly(ASCII);
      assertThat(zones.findValuesAsText("unicode_name")).containsExactly("bücher.example.");
    }
  }
}
