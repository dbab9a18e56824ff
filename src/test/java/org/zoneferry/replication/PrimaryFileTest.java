package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class PrimaryFileTest extends ServerTest {
  private static final String ZONE = "example.test.";
  private static final String WWW = "www.example.test.";

  private TestServer primary;

  private void start(String settings, String text) {
    primary = server("primary");
    primary.write("zone", text);
    primary.write("other", zone(1));
    primary.start(
        "zones: [{name: %s, file: zone, %s}, {name: other.test, file: other}]"
            .formatted(ZONE, settings));
  }

  @Test
  void theRefreshTimerPicksUpAChangedInclude() {
    primary = server("primary");
    primary.write("hosts", "www A 192.0.2.1\n");
    primary.write("zone", zone(1, "$INCLUDE hosts"));
    primary.start("zones: [{name: %s, file: zone, serial: auto, max-refresh: 1s}]".formatted(ZONE));
    primary.write("hosts", "www A 192.0.2.2\n");
    primary.dig.awaitSerial(ZONE, 2);
    assertThat(primary.dig.answers(WWW, "A")).containsExactly("192.0.2.2");
  }

  @Test
  void aBadFileLeavesTheOldVersionEvenAcrossARestartAndHarmsNoOtherZone() {
    start("", zone(1, "www A 192.0.2.1"));
    primary.write("zone", zone(2, "www A 192.0.2.2", "bad A nonsense", "worse MX mail"));
    primary.write("other", zone(2));
    TestServer.Output reload = primary.cli("reload");
    assertThat(reload.exitCode()).isOne();
    assertThat(reload.err()).contains("zone:5:", "zone:6:");
    assertThat(primary.dig.serial("other.test")).isEqualTo(2);
    assertThat(primary.restart().awaitState(ZONE, "stale").path("error").asText())
        .contains("zone:5:");
    assertThat(primary.dig.answers(WWW, "A")).containsExactly("192.0.2.1");
    assertThat(primary.cli("status", "--check").exitCode()).isOne();
    primary.write("zone", zone(1, "www A 192.0.2.1"));
    primary.must("reload");
    primary.must("status", "--check");
  }

  @Test
  void changedRecordsNeedAHigherSerialOrForce() {
    start("", zone(5, "www A 192.0.2.1"));
    primary.write("zone", zone(5, "www A 192.0.2.1", "; only a comment"));
    assertThat(primary.must("reload", ZONE)).contains("serial 5 is current");
    primary.write("zone", zone(5, "www A 192.0.2.2"));
    assertThat(primary.cli("reload", ZONE).err())
        .contains("raise the serial", "reload --force", "serial: auto");
    assertThat(primary.dig.answers(WWW, "A")).containsExactly("192.0.2.1");
    primary.must("reload", ZONE, "--force");
    assertThat(primary.restart().awaitState(ZONE, "ok").path("serial").asLong()).isEqualTo(6);
    assertThat(primary.dig.answers(WWW, "A")).containsExactly("192.0.2.2");
  }

  @Test
  void anAutomaticSerialRisesOnlyWithTheRecordsAndWraps() {
    start("serial: auto", zone(4_294_967_295L, "www A 192.0.2.1"));
    primary.write("zone", zone(4_294_967_295L, "www A 192.0.2.2"));
    primary.must("reload");
    assertThat(primary.dig.serial(ZONE)).isZero();
    primary.write("zone", zone(4_294_967_295L, "", "www   A 192.0.2.2"));
    assertThat(primary.restart().dig.serial(ZONE)).isZero();
    primary.write("zone", zone(100, "www A 192.0.2.2"));
    primary.must("reload");
    assertThat(primary.dig.serial(ZONE)).isEqualTo(100);
  }

  @Test
  void aFileCaughtWhileItIsWrittenIsNotPublished() throws IOException {
    start("", zone(1));
    Path file = primary.folder.resolve("zone");
    Files.writeString(file, zone(2));
    CompletableFuture<TestServer.Output> reload =
        CompletableFuture.supplyAsync(() -> primary.cli("reload", ZONE));
    AtomicInteger written = new AtomicInteger();
    eventually(
        () -> {
          Files.writeString(
              file, "h" + written.incrementAndGet() + " A 192.0.2.1\n", StandardOpenOption.APPEND);
          assertThat(reload).isDone();
        });
    assertThat(reload.join().err()).contains("still being written");
    assertThat(primary.dig.serial(ZONE)).isOne();
    primary.must("reload", ZONE);
    assertThat(primary.status(ZONE).path("records").asInt()).isEqualTo(2 + written.get());
  }
}
