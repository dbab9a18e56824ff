package org.zoneferry.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.TestServer.run;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class EverydayCommandsTest extends ServerTest {
  private TestServer server;

  @BeforeEach
  void prepare() {
    server = server("server");
    server.write("zone", zone(1));
    server.configure("zones: [{name: good.test, file: zone}, {name: bad.test, file: absent}]");
  }

  @Test
  void statusListsTheZonesInOneState() {
    server.start();
    assertThat(server.must("status", "--state", "empty"))
        .contains("bad.test")
        .doesNotContain("good.test");
    assertThat(server.cli("status", "--state", "sad").err()).contains("no such state", "stale");
  }

  @Test
  void refreshAndNotifyCanCoverAllZonesThatTheyApplyTo() {
    TestServer secondary = server("secondary");
    server.start(
        """
        defaults: {allow-transfer: 127.0.0.1}
        zones: [{name: a.test, file: zone, notify: "%s"}, {name: b.test, file: zone}, {name: c.test, file: zone}]
        """
            .formatted(secondary.address()));
    secondary.start(
        """
        defaults: {primaries: "%s"}
        zones: [{name: a.test}, {name: b.test}, {name: c.test}, {name: unknown.test}]
        """
            .formatted(server.address()));
    secondary.awaitState("a.test", "ok");
    secondary.awaitState("b.test", "ok");
    secondary.awaitState("c.test", "ok");
    secondary.must("pause", "c.test");
    server.must("reload", "b.test", "--force");

    TestServer.Output refresh = secondary.cli("refresh", "--all");
    assertThat(refresh.exitCode()).isOne();
    assertThat(refresh.out()).contains("b.test.", "Zones: 3; unchanged: 1");
    assertThat(refresh.err()).contains("unknown.test. failed");
    assertThat(secondary.dig.serial("b.test")).isEqualTo(2);
    assertThat(
            server.cli("notify", "--all", "--json").json().path("zones").findValuesAsText("zone"))
        .containsExactly("a.test.");
  }

  @Test
  void helpAndVersionAreCommandsToo() {
    assertThat(run("version").out()).isEqualTo(run("--version").out()).startsWith("zoneferry ");
    assertThat(run("help").out()).isEqualTo(run("--help").out()).contains("rollback");
    assertThat(run("help", "wait").out()).contains("--timeout");
    assertThat(run("help", "sing").exitCode()).isEqualTo(2);
  }

  @Test
  void theConfigurationMayBeNamedBeforeTheCommand() {
    String file = server.start().configFile().toString();
    assertThat(run("--config", file, "status").out()).contains("good.test");
    assertThat(run("-c", file, "check-config").exitCode()).isZero();
  }

  @Test
  void commandsFindTheServerWhateverBecameOfTheConfiguration() throws IOException {
    server.start();
    server.write("zoneferry.yaml", "admin: {listen: '127.0.0.1:" + Ports.free() + "'}");
    server.must("pause", "good.test");
    server.write("zoneferry.yaml", "zones: [[}");
    server.must("resume", "good.test");
    assertThat(server.cli("reload").err()).contains("syntax error", "Nothing was changed");

    String elsewhere = Files.writeString(folder.resolve("other.yaml"), "zones: [[}").toString();
    assertThat(run("status", "-c", elsewhere).err()).contains("syntax error", "--state-dir");
    Files.writeString(folder.resolve("other.yaml"), "state-dir: server/state\nzones: [[}");
    assertThat(run("status", "-c", elsewhere).exitCode()).isZero();

    String state = server.folder.resolve("state").toString();
    assertThat(run("pause", "good.test", "--state-dir", state).exitCode()).isZero();
    server.close();
    assertThat(run("--state-dir", state, "status").err()).contains("is a server running");
  }
}
