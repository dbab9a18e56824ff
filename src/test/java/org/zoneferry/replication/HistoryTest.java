package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.Eventually.throughout;
import static org.zoneferry.testing.TestServer.zone;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.Sql;
import org.zoneferry.testing.TestServer;

class HistoryTest extends SecondaryTest {
  private TestServer server;

  private void publishThreeVersions(String settings) {
    server = server("primary");
    server.write("zone", zone(1, OLD));
    server.start(
        "zones: [{name: %s, file: zone, allow-transfer: 127.0.0.1, notify: \"%s\", %s}]"
            .formatted(ZONE, secondary.address(), settings));
    for (String text : List.of(zone(2, OLD, "$GENERATE 1-3000 h$ A 192.0.2.9"), zone(3, NEW))) {
      server.write("zone", text);
      server.must("reload");
    }
  }

  @Test
  void everyKeptVersionCanBeListedDumpedAndCompared() {
    publishThreeVersions("");
    JsonNode versions = server.restart().cli("history", ZONE, "--json").json().path("versions");
    assertThat(versions.findValuesAsText("serial")).containsExactly("3", "2", "1");
    assertThat(versions.get(0).toString())
        .contains("\"records\":3", "\"added\":1", "\"removed\":3001", "\"source\":\"file ");
    assertThat(server.must("history", ZONE)).hasLineCount(4);
    assertThat(server.must("dump", ZONE, "--serial", "2")).hasLineCount(3003);
    assertThat(
            server
                .must("diff", ZONE, "1", "3")
                .replaceAll("[ \t]+", " ")
                .lines()
                .filter(line -> !line.contains("SOA")))
        .containsExactly(
            "-www.example.test. 300 IN A 192.0.2.1", "+www.example.test. 300 IN A 192.0.2.2");
    assertThat(server.cli("diff", ZONE, "--json").json().path("from").asLong()).isEqualTo(2);
    assertThat(server.cli("dump", ZONE, "--json").json().path("records")).hasSize(3);
  }

  @Test
  void theHistoryIsBoundedInSize() {
    publishThreeVersions("history: {max-size: 10KB}");
    eventually(
        () ->
            assertThat(
                    server
                        .cli("history", ZONE, "--json")
                        .json()
                        .path("versions")
                        .findValuesAsText("serial"))
                .containsExactly("3"));
  }

  @Test
  void aRollbackOnAPrimaryRaisesTheSerialAndLastsUntilTheFileChanges() {
    publishThreeVersions("");
    secondary.start("zones: [{name: %s, primaries: \"%s\"}]".formatted(ZONE, server.address()));
    assertThat(server.must("rollback", ZONE, "1")).contains("serial 4");
    server.must("wait", ZONE);
    assertThat(secondary.dig.answers(WWW, "A")).containsExactly("192.0.2.1");

    server.write("zone", zone(3, NEW)); // saved again, but no different
    server.restart().must("reload", ZONE);
    assertThat(server.dig.answers(WWW, "A")).containsExactly("192.0.2.1");
    server.write("zone", zone(5, NEW));
    server.must("reload");
    assertThat(server.dig.answers(WWW, "A")).containsExactly("192.0.2.2");
  }

  @Test
  void aRollbackOnASecondaryPausesItUntilItIsResumed() throws IOException {
    startAtSerialOne();
    primary.publish(2, NEW);
    secondary.must("refresh", ZONE);
    assertThat(secondary.must("rollback", ZONE, "1"))
        .contains("paused", "downstream servers will not follow");
    secondary.restart().awaitState(ZONE, "paused");
    assertThat(secondary.cli("refresh", ZONE).err()).contains("resume");
    assertThat(secondary.dig.answers(WWW, "A")).containsExactly("192.0.2.1");
    secondary.must("resume", ZONE);
    assertThat(secondary.dig.serial(ZONE)).isEqualTo(2);
    assertThat(secondary.dig.ixfr(ZONE, 1, null).isAXFR()).as("serial 1 was served twice").isTrue();
  }

  @Test
  void aPausedZoneNeitherUpdatesNorExpires() throws IOException {
    primary.timers("1 1 2");
    startAtSerialOne();
    secondary.must("pause", ZONE);
    primary.publish(2, NEW);
    sendNotify();
    throughout(Duration.ofMillis(2300), () -> Long.valueOf(1).equals(secondary.dig.serial(ZONE)));
    secondary.must("resume", ZONE);
    assertThat(secondary.dig.serial(ZONE)).isEqualTo(2);
  }

  @Test
  void aBackupRestoresZonesAndHistoryElsewhere() throws IOException {
    startAtSerialOne();
    primary.publish(2, NEW);
    secondary.must("refresh", ZONE);
    secondary.must("backup", folder.resolve("copy").toString());
    primary.stop();
    TestServer restored = server("restored");
    Files.createDirectories(Sql.databaseOf(restored).getParent());
    Files.copy(folder.resolve("copy"), Sql.databaseOf(restored));
    assertThat(restored.start(following("", "")).dig.serial(ZONE)).isEqualTo(2);
    assertThat(restored.must("dump", ZONE, "--serial", "1")).contains("192.0.2.1");
  }
}
