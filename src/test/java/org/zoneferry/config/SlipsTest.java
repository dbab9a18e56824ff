package org.zoneferry.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.zoneferry.testing.TestServer;

/** What is valid YAML, and even valid DNS, but not what the operator meant. */
class SlipsTest extends ConfigFixture {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      example.net,            | cannot contain ","
      example.net;            | cannot contain ";"
      example.net example.org | cannot contain a space
      example.net/            | cannot contain "/"
      example.net:53          | cannot contain ":"
      admin@example.net       | cannot contain "@"
      https://example.net     | this is a URL
      192.0.2.0/24            | in-addr.arpa
      192.0.2.1               | in-addr.arpa
      2001:db8::/32           | ip6.arpa
      example.net→            | U+2192
      """)
  void somethingElseInPlaceOfAZonesNameIsRefused(String name, String cause) {
    assertThat(problems("zones:\n  - name: " + name + "\n    file: z\n"))
        .singleElement()
        .asString()
        .contains("main.yaml:2: name: ", cause);
  }

  @ParameterizedTest
  @CsvSource({
    "0/25.2.0.192.in-addr.arpa, 0/25.2.0.192.in-addr.arpa.",
    "_msdcs.example, _msdcs.example.",
    "a\\;b.example, a\\;b.example.",
    "42, 42.",
    "Bücher.example, xn--bcher-kva.example."
  })
  void anUnusualNameIsAccepted(String name, String meant) throws Exception {
    assertThat(read("zones:\n  - name: " + name + "\n    file: z\n").zones().get(0).name())
        .hasToString(meant);
  }

  @Test
  void aShortSecretIsRefusedOrWarnedOf() throws Exception {
    assertThat(problems("keys: {k: {secret: abc}}"))
        .singleElement()
        .asString()
        .contains("too short");
    assertThat(read("keys: {k: {secret: aHVudGVyMg==}}").warnings())
        .singleElement()
        .asString()
        .contains("7 octets", "keygen")
        .doesNotContain("aHVud");
    assertThat(read("keys: {k: {secret: SECRET}}").warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "also-notify, called \"notify\"",
    "masters, called \"primaries\"",
    "provide-xfr, called \"allow-transfer\"",
    "zonefile, called \"file\"",
    "type, remove it"
  })
  void anotherServersKeyIsAnsweredWithOurs(String key, String advice) {
    assertThat(problems("zones: [{name: a, file: z, " + key + ": x}]"))
        .singleElement()
        .asString()
        .contains(advice);
  }

  @Test
  void checkConfigReadsTheZoneFilesWhenAsked() throws Exception {
    write("good.zone", TestServer.zone(1, "www CNAME host.example.net"));
    write("bad.zone", TestServer.zone(1, "www A 192.0.2"));
    write("big.zone", TestServer.zone(1, "$GENERATE 1-20 h$ A 192.0.2.$"));
    Path config =
        write(
            "main.yaml",
            "limits: {zone-records: 9}\nzones: [{files: '*.zone'}, {name: a, file: gone}]");

    TestServer.Output output =
        TestServer.run("check-config", "--zones", "--config", config.toString());

    assertThat(TestServer.run("check-config", "--config", config.toString()).exitCode()).isZero();
    assertThat(output.exitCode()).isOne();
    assertThat(output.err())
        .containsPattern("warning: .*good.zone:\\d+: .*final dot")
        .containsPattern("bad.zone:\\d+: \"192.0.2\".*\\(zone bad.\\)")
        .contains("limits.zone-records", "gone: the file cannot be read");
  }
}
