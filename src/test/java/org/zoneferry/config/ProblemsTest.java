package org.zoneferry.config;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemsTest extends ConfigFixture {
  @Test
  void allProblemsAreReportedAtOnceInTheOrderOfTheirLines() {
    assertThat(
            problems(
                """
        zones:
          - {name: a, file: a, alow-transfer: 10.0.0.1}
          - {name: b, file: b, alow-transfer: 10.0.0.1}
          - {name: A., file: c}
        workers: 0
        workers: 1
        """))
        .containsExactly(
            "main.yaml:2: unknown key \"alow-transfer\" in a zone; the nearest known key is \"allow-transfer\"",
            "main.yaml:3: unknown key \"alow-transfer\" in a zone; the nearest known key is \"allow-transfer\"",
            "main.yaml:4: the zone a. is already defined at main.yaml:2",
            "main.yaml:5: workers: \"0\" is not a whole number from 1 to 1024",
            "main.yaml:6: workers is already set on line 5");
  }

  @Test
  void jsonHasLineNumbersToo() {
    assertThat(problems("{\n\t\"zones\": [\n{\"name\": \"a\"}]}"))
        .containsExactly("main.yaml:3: a zone needs a file or primaries");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      listen: localhost | a listener cannot be a host name
      listen: 127.0.0.1:65536 | a port from 1 to 65535
      listen: [127.0.0.1, "127.0.0.1:53"] | listed twice
      listen: [::1]:53 | quote values such as
      limits: {zone-size: 3GB} | to 2GB
      tls: {certificate: a} | private-key is missing
      cookies: {secret: abcd} | 32 hexadecimal digits
      include: missing.yaml | cannot read missing.yaml: no such file
      keys: {a: {secret-env: ZONEFERRY_UNSET}} | "ZONEFERRY_UNSET" is not set
      keys: {a: {secret: SECRET}, A.: {secret: SECRET}} | already defined
      keys: {a: {secret: SECRET, secret-file: b}} | exactly one of
      defaults: {min-retry: 2m, max-retry: 1m} | min-retry is above max-retry
      defaults: {min-refresh: 0} | a second or more
      defaults: {guard: {max-shrink: 0.3}} | a percentage
      defaults: {allow-transfer: {tls: true}} | needs an address, a key or both
      defaults: {allow-transfer: {address: 10.0.0.1, key: }} | the value is missing
      defaults: {allow-transfer: 10.0.0.0/33} | from 0 to 32
      defaults: {allow-transfer: [! 10.0.0.1]} | no negated rules
      defaults: {allow-transfer: {key: gone}} | "gone" is not the name of a key
      defaults: {notify: {address: 10.0.0.1, tls: {name: a}}} | for primaries only
      defaults: {primaries: {address: 10.0.0.1, tls: {}}} | needs a name or a pin
      defaults: {primaries: {address: 10.0.0.1, tls: {pin: abc}}} | SHA-256
      defaults: {primaries: {address: 10.0.0.1, source: "::1"}} | both be IPv4
      defaults: {primaries: 10.0.0.256} | is not an address
      defaults: {source: [10.0.0.1, 10.0.0.2]} | one IPv4 and one IPv6
      zones: {name: a, file: a, primaries: 10.0.0.1} | not both
      zones: {name: a, primaries: 10.0.0.1, zonemd: generate} | only for a zone with a file
      zones: {name: a, file: a, catalog: producer} | no file and no primaries
      zones: {name: a, file: a, catalog: consumer} | need primaries
      zones: {name: a, file: a, member-of: a} | catalog: producer
      zones: {name: a, file: a, member-group: g} | needs member-of
      zones: {files: missing/*.zone} | cannot list missing
      zones: {name: a..b, file: a} | empty label
      zones: &loop [*loop] | no anchor before it
      `  ` | the file is empty
      """)
  void aMistakeIsNamedOnce(String text, String cause) {
    assertThat(problems(text))
        .singleElement()
        .asString()
        .startsWith("main.yaml:1: ")
        .contains(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "keys: {a: {secret: \"SECRET}}",
        "keys: {a: {secret:SECRET}}",
        "keys: {a: {secret SECRET}}",
        "keys: {a: {SECRET}}",
        "keys: {a: SECRET}",
        "keys: {a: {secret: SECRET!}}",
        "keys: {a: {secret: *SECRET}}",
        "keys: {a: {secret: !SECRET!x y}}",
        "keys: {a: {secret-file: SECRET}}",
        "keys: {a: {secret-env: SECRET}}",
        "keys: {a: {algorithm: SECRET}}",
        "keys:\n  a:\n    secret: SECRET\n   b: [",
        "{\"keys\": {\"a\": {\"secret\": SECRET]}}",
        "defaults: {allow-transfer: {key: \"hmac-sha256:a:SECRET\"}}",
        "webhook: {url: \"https://a b/SECRET\"}",
        "webhook: https://a/SECRET"
      })
  void noProblemRepeatsASecret(String text) {
    assertThat(problems(text))
        .isNotEmpty()
        .noneMatch(line -> line.contains(SECRET.substring(4, 12)));
  }

  @Test
  void aliasesCannotMultiplyWithoutBound() {
    StringBuilder text = new StringBuilder("a0: &a0 [x, x]\n");
    for (int i = 1; i < 60; i++) {
      text.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
    }
    assertThat(problems(text.toString()))
        .singleElement()
        .asString()
        .contains("aliases expand to more than");
  }

  @Test
  void deepNestingIsRefused() {
    assertThat(problems("{\"zones\": " + "[".repeat(5000)))
        .singleElement()
        .asString()
        .contains("nested more than 32 deep");
  }
}
