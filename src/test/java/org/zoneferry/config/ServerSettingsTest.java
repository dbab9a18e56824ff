package org.zoneferry.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.dns.Name;

class ServerSettingsTest extends ConfigFixture {
  @Test
  void unsetSettingsTakeTheirDefaults() throws Exception {
    Config config = read("zones:");

    assertThat(config.listen()).map(Addresses::format).containsExactly("0.0.0.0:53", "[::]:53");
    assertThat(Addresses.format(config.adminListen())).isEqualTo("127.0.0.1:8053");
    assertThat(config.stateDir()).isEqualTo(folder.resolve("state"));
    assertThat(config.limits()).isEqualTo(Limits.DEFAULTS);
    assertThat(config.allowInverse()).isEqualTo(AccessList.NOBODY);
    assertThat(config.monitoring())
        .isEqualTo(new Config.Monitoring(Config.LogLevel.INFO, false, true, null));
    assertThat(config.tls()).isNull();
    assertThat(config.rateLimit()).isNull();
  }

  @Test
  void everySettingReachesItsComponent() throws Exception {
    Config config =
        read(
            """
        listen: [127.0.0.1, "[::1]:5300"]
        tls: {listen: "::1", certificate: a.pem, private-key: a.key}
        workers: 3
        nsid: 007
        cookies: {secret: 00112233445566778899aabbccddeeff}
        rate-limit: {responses-per-second: 50}
        allow-inverse: 10.0.0.0/8
        log: {level: DEBUG, format: json}
        metrics: {per-zone: no}
        webhook: {url: "https://hooks.example/x"}
        """);

    assertThat(config.listen())
        .map(Addresses::format)
        .containsExactly("127.0.0.1:53", "[::1]:5300");
    assertThat(config.tls().listen()).map(Addresses::format).containsExactly("[::1]:853");
    assertThat(config.warnings()).hasSize(2).allMatch(line -> line.contains(":2: cannot read"));
    assertThat(config.workers()).isEqualTo(3);
    assertThat(config.nsid()).isEqualTo("007");
    assertThat(config.cookieSecret()).hasSize(16).startsWith(0, 0x11);
    assertThat(config.rateLimit()).isEqualTo(new Config.RateLimit(50, 2));
    assertThat(config.allowInverse().allows(ip("10.9.8.7"), null, false)).isTrue();
    assertThat(config.monitoring())
        .isEqualTo(
            new Config.Monitoring(
                Config.LogLevel.DEBUG, true, false, URI.create("https://hooks.example/x")));
  }

  @Test
  void eachLimitHasAKeyOfItsName() throws Exception {
    for (var component : Limits.class.getRecordComponents()) {
      String key = component.getName().replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
      Limits limits = read("limits: {" + key + ": 7}").limits();
      assertThat(component.getAccessor().invoke(limits)).as(key).isIn(7, 7L, Duration.ofSeconds(7));
    }
  }

  @Test
  void secretsComeFromFilesThatEndInANewline() throws Exception {
    write("xfr.secret", "SECRET\r\n");
    Config config =
        read("keys: {A: {secret-file: xfr.secret}, b.: {secret: SECRET, algorithm: HMAC-MD5}}");

    assertThat(config.keys().get(Name.parse("a")).secret())
        .isEqualTo(Base64.getDecoder().decode(SECRET));
    assertThat(config.warnings()).singleElement().asString().contains("hmac-md5 is obsolete");
  }

  @Test
  void commandsFindTheServerWhateverElseIsWrong() throws Exception {
    Path file =
        write(
            "main.yaml",
            """
        admin: {listen: "127.0.0.1:9000"}
        state-dir: var
        keys: {a: {secret-file: missing}, b: {secret-env: ZONEFERRY_UNSET}}
        include: missing.yaml
        zones: [{nonsense: 1}]
        """);

    assertThat(ConfigReader.readAdmin(file))
        .isEqualTo(
            new AdminAccess(new InetSocketAddress(ip("127.0.0.1"), 9000), folder.resolve("var")));
  }

  @ParameterizedTest
  @CsvSource({
    "90,PT1M30S",
    "500ms,PT0.5S",
    "1h30m,PT1H30M",
    "7D,PT168H",
    "1.5 h,PT1H30M",
    "0,PT0S"
  })
  void durationsTakeUnits(String text, Duration expected) {
    assertThat(Durations.parse(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "s", "-1", "5x", "1h30", "1e3", "1..2s", "99999999999d"})
  void otherDurationsAreRefused(String text) {
    assertThatThrownBy(() -> Durations.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining('"' + text + '"');
  }

  @ParameterizedTest
  @CsvSource({
    "2001:DB8:0:0:1:0:0:1,2001:db8::1:0:0:1",
    "1:0:2:3:4:5:6:7,1:0:2:3:4:5:6:7",
    "[0::0],::",
    "1:0:0:0:0:0:0:0,1::",
    "::ffff:1.2.3.4,1.2.3.4"
  })
  void addressesAreWrittenInTheirShortestForm(String text, String shortest) {
    assertThat(Addresses.format(ip(text))).isEqualTo(shortest);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "localhost",
        "1.2.3",
        "1.2.3.256",
        "010.0.0.1",
        "1",
        "g::1",
        "[::1",
        "1.2.3.4:53"
      })
  void onlyLiteralsAreAddresses(String text) {
    assertThat(Addresses.parseLiteral(text)).isEmpty();
  }
}
