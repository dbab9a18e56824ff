package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.TestServer.zone;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class ReconfigurationTest extends ServerTest {
  private static final String ONE = "{name: one.test, file: zone}";

  private TestServer server;

  @BeforeEach
  void start() {
    server = server("server");
    server.write("zone", zone(1, "www A 192.0.2.1"));
    server.start("zones: [" + ONE + "]");
  }

  @Test
  void zonesAndKeysComeAndGoWithoutDroppingAQuery() {
    AtomicBoolean stop = new AtomicBoolean();
    CompletableFuture<Void> load =
        CompletableFuture.runAsync(
            () -> {
              while (!stop.get()) {
                assertThat(server.dig.answers("www.one.test", "A")).containsExactly("192.0.2.1");
              }
            });
    server
        .configure(
            TestServer.KEYS
                + "zones: [{name: one.test, file: zone, allow-transfer: [{key: xfr}]}, {name: two.test, file: zone}]")
        .must("reload");
    assertThat(server.dig.axfr("one.test", TestServer.KEY)).hasSize(3);
    assertThat(server.dig.serial("two.test")).isOne();
    server
        .configure("zones: [{name: one.test, primaries: \"127.0.0.1:%d\"}]".formatted(Ports.free()))
        .must("reload");
    assertThat(server.dig.rcode("two.test", "SOA")).isEqualTo("REFUSED");
    assertThat(server.awaitState("one.test", "stale").path("role").asText()).isEqualTo("secondary");
    stop.set(true);
    load.join();
  }

  @Test
  void anInvalidFileChangesNothingAndShowsInTheStatus() {
    server.configure("zones: [{name: two.test, flie: zone}]");
    TestServer.Output reload = server.cli("reload");
    assertThat(reload.exitCode()).isOne();
    assertThat(reload.err()).contains("zoneferry.yaml:2", "flie", "Nothing was changed");
    assertThat(server.dig.serial("one.test")).isOne();
    assertThat(server.cli("status", "--json").json().path("config_error").asText())
        .contains("flie");
  }

  @Test
  void aSettingThatNeedsARestartSaysSo() {
    server.configure("listen: \"127.0.0.1:%d\"\nzones: [%s]".formatted(Ports.free(), ONE));
    assertThat(server.must("reload")).contains("listen needs a restart");
    assertThat(server.dig.serial("one.test")).isOne();
  }

  @Test
  void aZoneRemovedByMistakeComesBackWithItsHistory() {
    server.must("reload", "one.test", "--force");
    server.configure("zones: []").restart();
    server.configure("zones: [" + ONE + "]").must("reload");
    assertThat(server.dig.serial("one.test")).isEqualTo(2);
  }
}
