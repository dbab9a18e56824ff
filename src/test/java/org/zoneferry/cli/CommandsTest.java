package org.zoneferry.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.TestServer.zone;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class CommandsTest extends ServerTest {
  private TestServer server;

  @BeforeEach
  void configure() {
    server = server("server");
    server.write(
        "a",
        zone(
            1,
            "www A 192.0.2.1",
            "mail A 192.0.2.1",
            "mail.eu A 192.0.2.2",
            "mailer AAAA 2001:db8::1",
            "mailbox TXT x",
            "@ MX 1 mail",
            "ftp CNAME www"));
    server.write("b", zone(1, "host A 192.0.2.1", "alias CNAME WWW.a.test."));
    server.configure("zones: [{name: a.test, file: a}, {name: b.test, file: b}]");
  }

  @Test
  void wrongUsageExitsWithTwoAndHelpWithZero() {
    assertThat(TestServer.run().exitCode()).isEqualTo(2);
    assertThat(TestServer.run("stauts").err()).contains("status");
    for (String words :
        List.of(
            "refresh",
            "rollback a.test x",
            "find --prefix x",
            "reload --force",
            "wait a.test --timeout soon",
            "dump a..b")) {
      assertThat(server.cli(words.split(" ", -1)).exitCode()).as(words).isEqualTo(2);
    }
    assertThat(TestServer.run("--version").out()).matches("zoneferry \\d+\\.\\d+\\.\\d+\\R");
    assertThat(TestServer.run("wait", "--help").out()).contains("--timeout");
  }

  @Test
  void anUnknownZoneOrSerialOrAnAbsentServerFailsClearly() {
    assertThat(server.cli("status").err())
        .contains("no server answers at 127.0.0.1:" + server.adminPort);
    server.start();
    for (String command :
        List.of(
            "status", "reload", "refresh", "notify", "dump", "history", "diff", "approve", "pause",
            "resume", "wait")) {
      assertThat(server.cli(command, "nope.test"))
          .as(command)
          .isEqualTo(
              new TestServer.Output(1, "", "zoneferry: this server has no zone nope.test.\n"));
    }
    for (String words : List.of("dump a.test --serial 9", "diff a.test 9", "rollback a.test 9")) {
      TestServer.Output output = server.cli(words.split(" ", -1));
      assertThat(output.exitCode()).isOne();
      assertThat(output.err()).contains("no kept version with serial 9");
    }
  }

  @Test
  void theStatusIsTheSameAsATableAndAsJson() {
    server.start();
    assertThat(server.must("status")).containsPattern("a\\.test\\. +primary +ok +1 +9 ");
    assertThat(server.cli("status", "--json").json().path("zones"))
        .isEqualTo(TestServer.parse(server.get("/v1/status").body()).path("zones"));
    assertThat(server.cli("status", "B.TEST.", "--json").json().findValuesAsText("name"))
        .containsExactly("b.test.");
  }

  @Test
  void findListsTheNamesThatPointAtAValueAcrossZones() {
    server.start();
    assertThat(found("--value", "192.0.2.1"))
        .containsExactly("mail.a.test.", "www.a.test.", "host.b.test.");
    assertThat(found("--value", "2001:DB8:0::1")).containsExactly("mailer.a.test.");
    assertThat(found("--value", "www.a.test")).containsExactly("ftp.a.test.", "alias.b.test.");
    assertThat(server.must("find", "--value", "mail.a.test.")).contains("MX\t1 mail.a.test.");
  }

  @Test
  void findCompletesWholeLabelsFirstAndElsePartialOnes() {
    server.start();
    assertThat(found("--prefix", "mail", "--in", "a.test"))
        .containsExactly("mail.eu.a.test.", "mail.a.test.");
    assertThat(found("--prefix", "mail", "--in", "test", "--best")).containsExactly("mail.a.test.");
    assertThat(found("--prefix", "MAIL", "--in", "a.test", "--type", "aaaa"))
        .containsExactly("mailer.a.test.");
    assertThat(found("--prefix", "mai", "--in", "a.test")).hasSize(4);
    assertThat(found("--prefix", "mai", "--in", "a.test", "--best"))
        .containsExactly("mail.a.test.");
    assertThat(found("--prefix", "mail.e", "--in", "a.test")).containsExactly("mail.eu.a.test.");
    assertThat(found("--prefix", "a", "--in", "a.test")).isEmpty();
  }

  @Test
  void checkZoneShowsEveryErrorWithItsLineAndReadsBackADump() {
    Path bad = server.write("bad", zone(1, "x A 999", "y MX ten mail"));
    TestServer.Output output = TestServer.run("check-zone", "a.test", bad.toString());
    assertThat(output.exitCode()).isOne();
    assertThat(output.err()).contains("bad:4: error", "x A 999", "bad:5: error", "2 errors");
    assertThat(
            TestServer.run("check-zone", "a.test", bad.toString(), "--json")
                .json()
                .findValuesAsText("line"))
        .containsExactly("4", "5");
    String dump = server.start().must("dump", "a.test");
    assertThat(
            TestServer.run("check-zone", "a.test", server.write("dump", dump).toString(), "--print")
                .out())
        .isEqualTo(dump);
  }

  @Test
  void keygenPrintsAKeyThatCheckConfigAccepts() {
    String key = TestServer.run("keygen", "xfr.example.").out();
    assertThat(TestServer.run("keygen", "xfr.example.").out()).isNotEqualTo(key);
    assertThat(
            server
                .configure(
                    key + "zones: [{name: a.test, file: a, allow-transfer: [{key: xfr.example}]}]")
                .must("check-config"))
        .contains("valid: 1 zone");
    assertThat(server.configure("zoens: []").cli("check-config").err())
        .contains("zoneferry.yaml:2", "zones");
  }

  private List<String> found(String... words) {
    return server
        .cli(Stream.concat(Stream.of("find", "--json"), Stream.of(words)).toArray(String[]::new))
        .json()
        .path("matches")
        .findValuesAsText("name");
  }
}
