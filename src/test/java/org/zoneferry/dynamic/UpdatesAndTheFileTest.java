package org.zoneferry.dynamic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.Sql;
import org.zoneferry.testing.TestServer;

/** The file stays the operator's, and both kinds of change last. */
class UpdatesAndTheFileTest extends UpdateTest {
  private TestServer.Output edit(String... records) {
    server.write("zone", TestServer.zone(1, records));
    return server.cli("reload", ZONE);
  }

  @Test
  void anRrsetThatChangesInTheFileTakesItsVersionAndAllOthersKeepTheirs() throws IOException {
    start(OPEN, "old A 192.0.2.1", "both A 192.0.2.1", "both TXT file");
    update(
        "add dyn 60 A 192.0.2.7",
        "delete old",
        "delete both",
        "add both 60 A 192.0.2.7",
        "add clash 60 A 192.0.2.7");
    server.restart();
    assertThat(Files.readString(server.folder.resolve("zone"))).doesNotContain("dyn");

    edit(
        "old A 192.0.2.1",
        "both A 192.0.2.2",
        "both TXT file",
        "clash CNAME old",
        "new A 192.0.2.2");
    assertThat(records())
        .containsExactlyInAnyOrder(
            "dyn A 192.0.2.7", "both A 192.0.2.2", "clash CNAME old", "new A 192.0.2.2");
    assertThat(server.status(ZONE).path("warnings").toString())
        .contains("update to both.example.test. A", "update to clash.example.test. A");
    assertThat(server.restart().dig.serial(ZONE)).isEqualTo(3);
  }

  @Test
  void anUpdateThatIsCopiedIntoTheFileBecomesTheFiles() {
    start(OPEN);
    update("add dyn 300 A 192.0.2.7");
    assertThat(server.must("diff", ZONE, "--file"))
        .contains("+dyn.example.test. 300 IN A 192.0.2.7");
    assertThat(edit("dyn A 192.0.2.7").out()).contains("serial 2 is current");
    assertThat(server.restart().status(ZONE).path("updated_names").asInt()).isZero();
    edit();
    assertThat(records()).isEmpty();
  }

  @Test
  void updatesCanBeDiscardedOrRolledBack() {
    start(OPEN, "www A 192.0.2.1");
    update("add one 60 TXT x");
    update("add two 60 TXT x", "delete www");
    server.must("rollback", ZONE, "2");
    edit("www A 192.0.2.1", "new TXT x");
    assertThat(records()).containsExactlyInAnyOrder("www A 192.0.2.1", "new TXT x", "one TXT x");

    server.must("reload", ZONE, "--discard-updates");
    server.restart();
    edit("www A 192.0.2.1");
    assertThat(records()).containsExactly("www A 192.0.2.1");
  }

  @Test
  void updatesGoOnWhileTheFileIsBrokenOrHeldAndOutliveItsApproval() {
    start(OPEN + ", guard: {max-shrink: 30%}", "$GENERATE 1-20 h$ TXT x");
    edit("broken");
    update("add one 60 TXT x");
    assertThat(server.status(ZONE).path("state").asText()).isEqualTo("stale");

    edit();
    update("add two 60 TXT x");
    server.restart().awaitState(ZONE, "held");
    assertThat(server.must("diff", ZONE)).contains("-h1.").doesNotContain("one.", "two.");
    server.must("approve", ZONE);
    assertThat(records()).containsExactlyInAnyOrder("one TXT x", "two TXT x");
    assertThat(server.dig.serial(ZONE)).isEqualTo(4);
  }

  @Test
  void updatesOutliveADatabaseThatIsLostWhileTheServerRuns() throws IOException {
    start(OPEN);
    update("add one 60 TXT x");
    for (String suffix : List.of("", "-wal", "-shm")) {
      Files.deleteIfExists(server.folder.resolve("state/zoneferry.db" + suffix));
    }
    eventually(() -> update("add two 60 TXT x"));
    server.restart();
    edit("new TXT x");
    assertThat(records()).hasSize(3);
  }

  @Test
  void recordsExpireByRuleAndByCommandEvenAcrossARestartButNeverTheFilesOwn() {
    start("allow-update: {key: xfr, expires: 2s}", "www 60 TXT file");
    update("delete www", "add www 60 TXT file", "add www 60 TXT challenge");
    server.must("update", ZONE, "--add", "note TXT brief", "--expires", "2s");
    server.must("update", ZONE, "--add", "note TXT lasting");
    server.restart();

    eventually(
        () -> assertThat(records()).containsExactlyInAnyOrder("www TXT file", "note TXT lasting"));
    assertThat(server.must("history", ZONE)).contains("expiry of records");
  }

  @Test
  void theCommandAndItsRouteMakeOneAtomicChange() {
    start("serial: auto", "www 77 A 192.0.2.1", "old A 192.0.2.1", "old TXT x");
    assertThat(server.must("update", ZONE, "--delete", "old", "--dry-run"))
        .contains("-old.example.test. 300 IN TXT");
    server.must(
        "update",
        ZONE,
        "--add",
        "www A 192.0.2.2",
        "--delete",
        "old 300 IN A",
        "--if-serial",
        "1",
        "--wait");
    assertThat(server.must("dump", ZONE)).contains("www.example.test. 77 IN A 192.0.2.2");
    assertThat(server.cli("update", ZONE, "--delete", "www", "--if-serial", "1").err())
        .contains("the serial is 2 now");
    assertThat(server.cli("update", ZONE, "--add", "x A 192.0.2", "--delete", "www").err())
        .contains("x A 192.0.2");
    assertThat(server.cli("update", ZONE, "--add", "x.example.test A 192.0.2.1").err())
        .contains("end a full name with a dot");

    String body =
        "{\"zone\": \"example.test\", \"delete\": [\"www A 192.0.2.1\", \"old\"], \"if-serial\": 2}";
    var request = server.request("/v1/update").POST(HttpRequest.BodyPublishers.ofString(body));
    assertThat(TestServer.send(request).statusCode()).isEqualTo(401);
    assertThat(TestServer.send(request.header("Authorization", "Bearer " + server.token())).body())
        .contains("\"serial\":3");
    assertThat(records()).containsExactly("www A 192.0.2.2");

    configure("", "").must("reload");
    assertThat(server.cli("update", ZONE, "--delete", "www").err()).contains("set serial: auto");
  }

  @Test
  void theStoredListOfUpdatesStaysLevelWhenTheSameNamesComeAndGo() throws Exception {
    start(OPEN);
    String[] add =
        IntStream.range(0, 500).mapToObj(n -> "add h" + n + " 60 TXT x").toArray(String[]::new);
    String[] delete = IntStream.range(0, 500).mapToObj(n -> "delete h" + n).toArray(String[]::new);
    for (int round = 0; round < 10; round++) {
      update(add);
      update(delete);
    }
    update("add last 60 TXT x");
    server.close();
    assertThat(Sql.number(server, "SELECT count(*) FROM update_logs")).isLessThan(5);
    assertThat(server.start().status(ZONE).path("updated_names").asInt()).isOne();
  }
}
