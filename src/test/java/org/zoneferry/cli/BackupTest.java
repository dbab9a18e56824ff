package org.zoneferry.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.Sql;
import org.zoneferry.testing.TestServer;

class BackupTest extends ServerTest {
  private TestServer server;

  @BeforeEach
  void start() {
    server = server("server");
    server.write("zone", zone(1));
    server.start("zones: [{name: a.test, file: zone}]");
  }

  @Test
  void itReplacesAnEarlierBackupOrAnEmptyFile() throws IOException {
    Path copy = Files.createFile(folder.resolve("copy"));
    server.must("backup", copy.toString());
    byte[] first = Files.readAllBytes(copy);
    server.must("reload", "a.test", "--force");
    server.must("backup", copy.toString());
    assertThat(Files.readAllBytes(copy)).isNotEqualTo(first);
  }

  @Test
  void itReplacesNoOtherFile() throws IOException {
    TestServer other = server("other").start("");
    other.close();
    for (Path file :
        List.of(
            Sql.databaseOf(server),
            Files.createSymbolicLink(folder.resolve("link"), Sql.databaseOf(server)),
            Files.copy(Sql.databaseOf(other), folder.resolve("once-in-use.db")),
            server.folder.resolve("state/zoneferry.db-wal"),
            server.folder.resolve("state/lock"),
            server.folder.resolve("zone"),
            server.configFile())) {
      Object identity = Files.getAttribute(file, "fileKey");
      TestServer.Output refusal = server.cli("backup", file.toString());
      assertThat(refusal.exitCode()).as(file.toString()).isOne();
      assertThat(refusal.err()).contains("choose another name");
      assertThat(Files.getAttribute(file, "fileKey")).isEqualTo(identity);
    }
  }

  @Test
  void anEmptyDatabaseDoesNotDisplaceAGoodBackup() throws IOException {
    Path copy = folder.resolve("copy");
    server.must("backup", copy.toString());
    byte[] good = Files.readAllBytes(copy);
    assertThat(server("empty").start("").cli("backup", copy.toString()).err())
        .contains("nothing to back up");
    assertThat(copy).hasBinaryContent(good);
  }
}
