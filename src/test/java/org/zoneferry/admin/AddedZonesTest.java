package org.zoneferry.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.TestServer.KEYS;
import static org.zoneferry.testing.TestServer.zone;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xbill.DNS.Rcode;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Scratch;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.Sql;
import org.zoneferry.testing.TestServer;

class AddedZonesTest extends ServerTest {
  private static final String ZONE = "a.test";

  private TestServer server;

  @BeforeEach
  void prepare() {
    server = server("server");
    server.write("zone", zone(7));
  }

  @Test
  void aSecondaryZoneLastsUntilItIsRemovedAndThenLeavesNothing() {
    TestServer primary = server("primary");
    primary.write("zone", zone(1));
    primary.start(KEYS + "zones: [{name: a.test, file: zone, allow-transfer: {key: xfr}}]");
    server.start(KEYS + "defaults: {allow-transfer: 127.0.0.1}");
    server.must("add-zone", ZONE, "--primary", primary.address(), "--key", "xfr");
    server.dig.awaitSerial(ZONE, 1);
    assertThat(server.dig.axfr(ZONE, null)).isNotEmpty();

    primary.close();
    server.must("reload");
    assertThat(server.restart().dig.serial(ZONE)).isOne();
    assertThat(server.cli("add-zone", "A.test.", "--file", "zone").err()).contains("added already");

    server.must("remove-zone", ZONE);
    assertThat(server.dig.rcode(ZONE, "SOA")).isEqualTo("REFUSED");
    assertThat(server.restart().dig.rcode(ZONE, "SOA")).isEqualTo("REFUSED");
    server.must("add-zone", ZONE, "--primary", primary.address());
    assertThat(server.dig.rcode(ZONE, "SOA")).isEqualTo("SERVFAIL");
  }

  @Test
  void itsSettingsApplyAtOnceAndItFollowsNewDefaults() {
    server.start("");
    server.must("add-zone", ZONE, "--file", "zone", "--set", "allow-query=[192.0.2.0/24]");
    assertThat(server.dig.rcode(ZONE, "SOA")).isEqualTo("REFUSED");
    assertThat(server.restart().dig.rcode(ZONE, "SOA")).isEqualTo("REFUSED");
    server.must("remove-zone", ZONE);
    assertThat(server.post("/v1/add-zone?zone=a.test&file=zone").statusCode()).isEqualTo(200);
    assertThat(server.dig.tcp(Dig.query(ZONE, "AXFR")).getRcode()).isEqualTo(Rcode.REFUSED);
    server.configure("defaults: {allow-transfer: 127.0.0.1}").must("reload");
    assertThat(server.dig.axfr(ZONE, null)).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.test --file zone --set notfy=127.0.0.1        | the nearest known key is "notify"
          a.test --file zone --set guard.max-shrink=lots  | max-shrink
          a.test --file zone --set notify=[127.0.0.1      | syntax error
          a.test --file zone --set notify                 | KEY=VALUE
          a.test --file zone --set name=b.test            | name is already set
          a.test --set files=*                            | only in the configuration
          a.test --primary 127.0.0.1:1 --key nobody       | the name of a key
          a.test                                          | needs a file or primaries
          a.test, --file zone                             | cannot contain
          a.test --file absent                            | cannot read
          a.test --file broken                            | broken:1
          own.test --file zone                            | comes from the configuration
          """)
  void whatIsWrongIsRefusedAndNothingIsHalfAdded(String words, String cause) {
    server.write("broken", "www A nonsense\n");
    server.start("zones: [{name: own.test, file: zone}]");
    TestServer.Output refusal =
        server.cli(
            Stream.concat(Stream.of("add-zone"), Stream.of(words.split(" ")))
                .toArray(String[]::new));
    assertThat(refusal.exitCode()).isOne();
    assertThat(refusal.err()).contains(cause).doesNotContain("(added zone)");
    assertThat(server.dig.rcode(ZONE, "SOA")).isEqualTo("REFUSED");
    assertThat(server.restart().cli("status", "--json").json().path("zones")).hasSize(1);
  }

  @Test
  void theConfigurationsZoneWinsAndIsNotRemovedByCommand() {
    server.write("other", zone(9));
    server.start("").must("add-zone", ZONE, "--file", "zone");
    server.configure("zones: [{name: a.test, file: other}]").must("reload");
    assertThat(server.dig.serial(ZONE)).isEqualTo(9);
    assertThat(server.must("remove-zone", ZONE)).contains("the configuration has it too");
    assertThat(server.cli("remove-zone", ZONE).err()).contains("remove it there");
    assertThat(server.cli("history", ZONE, "--json").json().path("versions")).hasSize(2);
    assertThat(server.post("/v1/remove-zone?zone=unknown.test").statusCode()).isEqualTo(404);
  }

  @Test
  void aConfigurationThatWouldBreakItIsRefusedOrAtStartReported() {
    server
        .start(KEYS)
        .must("add-zone", ZONE, "--file", "zone", "--set", "allow-transfer={key: xfr}");
    assertThat(server.configure("").cli("reload").err()).contains("a.test.", "remove-zone");
    assertThat(server.dig.serial(ZONE)).isEqualTo(7);
    assertThat(server.restart().cli("status").err()).contains("a.test.", "does not fit");
    server.configure(KEYS).must("reload");
    assertThat(server.dig.serial(ZONE)).isEqualTo(7);
  }

  @Test
  void itIsInBackupsAndOutlivesItsDatabase() throws Exception {
    server.start("").must("add-zone", ZONE, "--file", "zone");
    Path state = server.folder.resolve("state");
    Files.move(state, folder.resolve("gone"));
    Path backup = folder.resolve("backup");
    eventually(() -> server.must("backup", backup.toString()));
    server.close();

    Scratch.delete(state);
    Files.copy(backup, Files.createDirectory(state).resolve("zoneferry.db"));
    assertThat(server.start().dig.serial(ZONE)).isEqualTo(7);
    server.close();

    Sql.execute(server, "UPDATE added_zones SET settings = replace(settings, 'zone', 'zonf')");
    assertThat(server.start().dig.serial(ZONE)).isEqualTo(7);
  }

  @Test
  void theSettingsShownReadBackAsThoseInForceAndHoldNoSecret() throws Exception {
    String cookie = "0123456789abcdef".repeat(2);
    server.start(
        KEYS
            + """
            cookies: {secret: %s}
            webhook: {url: "http://user:hunter2@127.0.0.1:1/hook"}
            defaults: {max-retry: 90m, guard: {max-shrink: 12.5%%}, allow-transfer: {key: xfr}}
            zones: [{name: own.test, file: zone, history: {max-size: 1000}}]
            """
                .formatted(cookie));
    server.must(
        "add-zone",
        ZONE,
        "--primary",
        "127.0.0.1:1",
        "--set",
        "guard.dnssec=true",
        "allow-transfer=[]");
    assertThat(server.must("show-config"))
        .contains("hmac-sha256", "tcp-idle: 15s", "max-retry: 90m", "defined_by: add-zone")
        .doesNotContain(TestServer.SECRET, cookie, "hunter2");
    assertThat(server.get("/v1/show-config").statusCode()).isEqualTo(401);

    ObjectNode own = (ObjectNode) server.cli("show-config", "own.test", "--json").json();
    own.remove("defined_by");
    assertThat(
            ConfigReader.read(server.configFile(), KEYS + "zones: [" + own + "]")
                .zones()
                .toString())
        .isEqualTo(ConfigReader.read(server.configFile()).zones().toString());
    JsonNode added = server.cli("show-config", ZONE, "--json").json();
    assertThat(added.path("guard").toString()).contains("12.5%", "\"dnssec\":true");
    assertThat(added.path("allow-transfer").toString()).isEqualTo("[]");
  }

  @Test
  void aCatalogMemberShowsWhatItsGroupAndCatalogZoneGiveIt() throws IOException {
    TestServer primary = server("primary");
    primary.write("zone", zone(1));
    primary.start(
        """
        defaults: {allow-transfer: 127.0.0.1}
        zones:
          - {name: list.test, catalog: producer}
          - {name: a.test, file: zone, member-of: list.test, member-group: open}
        """);
    server.start(
        """
        zones:
          - name: list.test
            primaries: "%s"
            catalog: {role: consumer, groups: {open: {allow-transfer: 192.0.2.9}}}
        """
            .formatted(primary.address()));
    server.dig.awaitSerial(ZONE, 1);
    assertThat(server.must("show-config", ZONE))
        .contains(primary.address(), "192.0.2.9")
        .doesNotContain("consumer");
    assertThat(server.cli("remove-zone", ZONE).err()).contains("the catalog zone list.test.");
  }
}
