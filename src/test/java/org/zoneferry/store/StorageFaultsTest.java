package org.zoneferry.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.Sql;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

class StorageFaultsTest extends SecondaryTest {
  @Test
  void aFullDiskKeepsTheOldVersionBlamesNoPeerAndHeals() throws IOException {
    primary.publish(1, OLD).start();
    secondary.configure(following("", "")).spawn().awaitState(ZONE, "ok");
    limitFileSize("4096:unlimited");
    primary.publish(2, NEW);
    assertRefreshFails("local fault", "disk");
    assertThat(secondary.status(ZONE).path("local_fault").asBoolean()).isTrue();
    assertThat(secondary.status(ZONE).at("/primaries/0/error").isNull()).isTrue();
    limitFileSize("unlimited:unlimited");
    secondary.dig.awaitSerial(ZONE, 2);
    primary.stop();
    assertThat(secondary.restart().dig.answers(WWW, "A")).containsExactly("192.0.2.2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE blob_parts SET bytes = CAST(replace(bytes, 'www', 'wwx') AS BLOB)",
        "DELETE FROM blob_parts",
        "DELETE FROM snapshots"
      })
  void aDamagedSnapshotIsNeverServedAndIsFetchedAgain(String damage) throws Exception {
    startAtSerialOne();
    secondary.close();
    primary.stop();
    Sql.execute(secondary, damage);
    assertThat(secondary.start().dig.rcode(WWW, "A")).isEqualTo("SERVFAIL");
    primary.start();
    secondary.awaitState(ZONE, "ok");
    primary.stop();
    assertThat(secondary.restart().dig.answers(WWW, "A")).containsExactly("192.0.2.1");
  }

  @Test
  void aPrimaryWithADamagedSnapshotLoadsItsFileAndKeepsItsSerialRising() throws Exception {
    TestServer server = server("primary");
    server.write("zone", zone(1, OLD));
    server
        .start("zones: [{name: %s, file: zone, serial: auto}]".formatted(ZONE))
        .must("reload", ZONE, "--force");
    server.close();
    Sql.execute(server, "UPDATE blob_parts SET checksum = 0");
    assertThat(server.start().dig.serial(ZONE)).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 16_384})
  void aDamagedDatabaseIsSetAsideNotDeleted(int from) throws IOException {
    startAtSerialOne();
    secondary.close();
    byte[] damaged = Files.readAllBytes(Sql.databaseOf(secondary));
    Arrays.fill(damaged, from, from + 3 * 16_384, (byte) 0x55);
    Files.write(Sql.databaseOf(secondary), damaged);
    secondary.start().awaitState(ZONE, "ok");
    try (Stream<Path> files = Files.list(secondary.folder.resolve("state"))) {
      assertThat(files.filter(file -> file.toString().matches(".*damaged-\\d+")))
          .singleElement()
          .satisfies(file -> assertThat(file).hasBinaryContent(damaged));
    }
  }

  @Test
  void aDatabaseFromANewerReleaseIsRefusedUntouched() throws Exception {
    startAtSerialOne();
    secondary.close();
    Sql.execute(secondary, "PRAGMA user_version = 99");
    byte[] before = Files.readAllBytes(Sql.databaseOf(secondary));
    assertThatThrownBy(secondary::start).hasMessageContaining("newer release");
    assertThat(Sql.databaseOf(secondary)).hasBinaryContent(before);
  }

  @Test
  void aZoneTooLargeForTheHeapFailsAloneWithAdvice() {
    TestServer server = server("small");
    server.write("small", zone(1, OLD));
    server.write("huge", zone(1, "$GENERATE 1-500000 h$ TXT " + "x".repeat(250)));
    server
        .configure(
            "zones: [{name: huge.test, file: huge}, {name: %s, file: small}]".formatted(ZONE))
        .spawn("-Xmx64m");
    server.awaitError("huge.test", "Java heap", "-Xmx");
    assertThat(server.dig.answers(WWW, "A")).containsExactly("192.0.2.1");
  }

  private void limitFileSize(String limits) {
    assertThat(
            Tools.run(
                    folder,
                    "prlimit",
                    "--pid",
                    Long.toString(secondary.process().pid()),
                    "--fsize=" + limits)
                .exitCode())
        .isZero();
  }
}
