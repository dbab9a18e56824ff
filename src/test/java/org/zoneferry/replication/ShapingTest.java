package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

/** Settings that shape or judge the served zone apply at once, and only to what was verified. */
class ShapingTest extends ServerTest {
  private static final String ZONE = "example.test.";

  private TestServer server;

  @BeforeEach
  void createServer() {
    server = server("server");
    server.write("zone", TestServer.zone(1, "www A 192.0.2.1", "$GENERATE 1-9 h$ A 192.0.2.1"));
  }

  private TestServer with(String settings) {
    return server.configure("zones: [{name: %s, file: zone, %s}]".formatted(ZONE, settings));
  }

  /** The file with a ZONEMD record that fits it. */
  private String digested() {
    String text = with("zonemd: generate").start().must("dump", ZONE);
    server.close();
    server = server("reader");
    server.write("zone", text);
    return text;
  }

  @Test
  void aDigestComesAndGoesWithItsSettingThoughTheFileStays() {
    with("").start();
    assertThat(with("zonemd: generate").must("reload")).contains("serial 2 is served");
    assertThat(server.dig.answers(ZONE, "ZONEMD")).singleElement().asString().startsWith("2 1 1 ");
    assertThat(server.restart().dig.serial(ZONE)).isEqualTo(2);

    assertThat(with("").restart().dig.serial(ZONE)).isEqualTo(3);
    assertThat(server.dig.answers(ZONE, "ZONEMD")).isEmpty();
  }

  @Test
  void aDamagedFileIsRejectedBeforeItsSerialIsRaised() {
    String text = digested();
    with("zonemd: require, serial: auto").start();
    server.write("zone", text.replace("192.0.2.1", "203.0.113.66"));

    assertThat(server.cli("reload", ZONE).err()).contains("ZONEMD does not match");
    assertThat(server.cli("reload", ZONE, "--force").err()).contains("ZONEMD does not match");
    assertThat(server.dig.answers("www." + ZONE, "A")).containsExactly("192.0.2.1");
  }

  @Test
  void evenWithoutVerifyingOnlyADigestThatFitsFollowsTheSerial() {
    String text = digested();
    with("serial: auto").start().must("reload", ZONE, "--force");
    assertThat(server.dig.answers(ZONE, "ZONEMD")).singleElement().asString().startsWith("2 1 1 ");

    server.write("zone", text.replace("192.0.2.1", "203.0.113.66"));
    server.must("reload", ZONE);
    assertThat(server.dig.answers(ZONE, "ZONEMD")).singleElement().asString().startsWith("1 1 1 ");
    assertThat(server.status(ZONE).at("/warnings/0").asText())
        .contains("ZONEMD could not be verified");
  }

  @Test
  void aLoosenedGuardReleasesWhatItHeld() {
    with("guard: {max-shrink: 10%}").start();
    server.write("zone", TestServer.zone(2));
    server.cli("reload", ZONE);
    server.awaitState(ZONE, "held");

    with("guard: {max-shrink: 20%}").cli("reload");
    server.awaitState(ZONE, "held");
    with("guard: {max-shrink: 95%}").must("reload");
    assertThat(server.dig.serial(ZONE)).isEqualTo(2);
  }
}
