package org.zoneferry.store;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.testing.Eventually;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.Sql;
import org.zoneferry.testing.TestServer;

/** What other programs and people do to the database of a running server. */
class OutsideInterferenceTest extends SecondaryTest {
  @ParameterizedTest
  @ValueSource(strings = {"database", "log", "folder", "moved over", "copied over", "older copy"})
  void aVersionIsDurableThoughTheDatabaseWasLost(String loss) throws IOException {
    startAtSerialOne();
    Path database = Sql.databaseOf(secondary);
    Path backup = folder.resolve("backup");
    secondary.must("backup", backup.toString());
    byte[] older = Files.readAllBytes(database);
    String token = secondary.restart().token();
    switch (loss) {
      case "database" -> Files.delete(database);
      case "log" -> Files.delete(Path.of(database + "-wal"));
      case "folder" -> Files.move(database.getParent(), folder.resolve("gone"));
      case "moved over" -> Files.move(backup, database, REPLACE_EXISTING);
      case "copied over" -> Files.write(database, Files.readAllBytes(backup));
      default -> Files.write(database, older);
    }
    primary.publish(2, NEW);
    sendNotify();
    secondary.dig.awaitSerial(ZONE, 2);
    primary.stop();
    assertThat(secondary.restart().dig.answers(WWW, "A")).containsExactly("192.0.2.2");
    assertThat(secondary.token()).isEqualTo(token);
  }

  @Test
  void aBackupOfADeletedDatabaseWaitsForTheRefill() throws IOException {
    startAtSerialOne();
    primary.stop();
    Files.delete(Sql.databaseOf(secondary));
    Path backup = folder.resolve("backup");
    eventually(() -> secondary.must("backup", backup.toString()));
    secondary.close();
    Files.move(backup, Sql.databaseOf(secondary), REPLACE_EXISTING);
    assertThat(secondary.start().dig.answers(WWW, "A")).containsExactly("192.0.2.1");
  }

  @Test
  void anotherProgramsCheckpointLosesNoHistory() throws Exception {
    startAtSerialOne();
    Sql.execute(secondary, "PRAGMA wal_checkpoint(TRUNCATE)");
    primary.publish(2, NEW);
    secondary.must("refresh", ZONE);
    assertThat(secondary.cli("history", ZONE, "--json").json().path("versions")).hasSize(2);
  }

  @Test
  void aShortLockFailsNoCommit() throws Exception {
    startAtSerialOne();
    primary.publish(2, NEW);
    try (Connection other = connect(secondary);
        Statement statement = other.createStatement()) {
      statement.execute("BEGIN IMMEDIATE");
      CompletableFuture<String> refresh =
          CompletableFuture.supplyAsync(() -> secondary.must("refresh", ZONE));
      Eventually.throughout(Duration.ofMillis(500), () -> !refresh.isDone());
      statement.execute("ROLLBACK");
      refresh.join();
    }
    assertThat(secondary.dig.serial(ZONE)).isEqualTo(2);
  }

  @Test
  void aReaderThatMakesTheLogGrowGetsAWarningUntilItEnds() throws Exception {
    TestServer server = server("primary");
    server.write("zone", TestServer.zone(1));
    server.start("zones: [{name: a.test, file: zone, serial: auto}]");
    try (Connection other = connect(server);
        Statement statement = other.createStatement()) {
      statement.execute("BEGIN");
      statement.execute("SELECT count(*) FROM versions");
      eventually(
          () -> {
            String unique = Long.toString(System.nanoTime());
            server.write(
                "zone", TestServer.zone(1, "$GENERATE 1-4000 h$ TXT " + unique + "x".repeat(200)));
            server.must("reload");
            Eventually.throughout(Duration.ofMillis(150), () -> server.dig.serial("a.test") > 1);
            assertThat(server.cli("status").err()).contains("keeps growing", "another program");
          });
    }
    eventually(() -> assertThat(server.cli("status").err()).isEmpty());
  }

  @Test
  void onlyItsUserCanReadTheDatabaseEvenIfAnEarlierReleaseMadeIt() throws IOException {
    startAtSerialOne();
    assertPrivate();
    secondary.close();
    Path aside = Files.createFile(Path.of(Sql.databaseOf(secondary) + ".damaged-1"));
    for (Path file : List.of(Sql.databaseOf(secondary), aside)) {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    }
    secondary.start();
    assertPrivate();
  }

  private void assertPrivate() throws IOException {
    try (Stream<Path> files = Files.list(secondary.folder.resolve("state"))) {
      assertThat(files.filter(file -> file.toString().contains("zoneferry.db")))
          .hasSizeGreaterThanOrEqualTo(3)
          .allSatisfy(
              file ->
                  assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                      .isEqualTo("rw-------"));
    }
  }

  private static Connection connect(TestServer server) throws Exception {
    return DriverManager.getConnection("jdbc:sqlite:" + Sql.databaseOf(server));
  }
}
