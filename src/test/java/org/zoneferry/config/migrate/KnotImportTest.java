package org.zoneferry.config.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.config.CatalogConsumer;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.testing.Tools;

class KnotImportTest extends ImportFixture {
  private static final String COMMON =
      """
      server:
        listen: [ 127.0.0.1@5300, ::1 ]
        automatic-acl: on
      key:
        - id: k
          algorithm: hmac-sha256
          secret: SECRET
      remote:
        - id: one
          address: 10.0.0.1@5353
          key: k
          via: 10.0.0.9
        - id: two
          address: 10.0.0.2
          automatic-acl: off
      remotes:
        - id: both
          remote: [one, two]
      acl:
        - id: net
          address: 10.0.0.0/8
          action: transfer
        - id: signed
          address: [10.0.0.1-10.0.0.2, fd00::/8]
          key: k
          action: [notify, transfer]
        - id: banned
          address: 10.0.0.1
          deny: on
        - id: quiet
          address: 10.0.0.2
          action: notify
          deny: on
        - id: peers
          remote: both
          action: transfer
      """;

  @Override
  Tools.Result check(Path file) {
    return Tools.run(folder, "knotc", "--config", file.toString(), "conf-check");
  }

  @Test
  void aNamedTemplateReplacesTheDefaultOne() throws Exception {
    write(
        "zones.conf",
        """
        zone:
          - domain: A.example.
            dnssec-signing: on
          - domain: b.example
            template: follower
        """);
    convert(
        COMMON
            + """
        template:
          - id: default
            storage: FOLDER
            file: "%l[0]/%c[0-1]%s.zone"
            notify: both
            zonefile-load: difference-no-serial
            journal-content: all
          - id: follower
            master: one
            refresh-max-interval: 1h
        include: zones.conf
        """);

    assertThat(listeners()).containsExactly("127.0.0.1:5300", "[::1]:53");
    assertThat(zone("a.example").source())
        .isEqualTo(new ZoneSource.File(folder.resolve("example/a.a.example.zone"), true));
    assertThat(whoMayTransfer("a.example")).isEqualTo("10.0.0.1+k");
    assertThat(primaries("b.example"))
        .map(ImportFixture::describe)
        .containsExactly("10.0.0.1:5353 key k. from 10.0.0.9");
    assertThat(zone("b.example").settings().secondaries()).isEmpty();
    assertThat(zone("b.example").settings().timers().maxRefresh()).hasHours(1);
    assertThat(notes())
        .contains("zones.conf:3: dnssec-signing: the zone is not served until its keys");
    assertThat(zone("a.example").settings().sign().zskLifetime()).hasDays(30);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      banned, net    | 10.0.0.2 10.9.0.1
      net, banned    | 10.0.0.1 10.0.0.2 10.9.0.1
      quiet, signed  | 10.0.0.1+k 10.0.0.2+k fd00::1+k
      banned, signed | 10.0.0.2+k fd00::1+k
      peers          | 10.0.0.1+k 10.0.0.2
      """)
  void theFirstMatchingRuleDecides(String rules, String allowed) throws Exception {
    convert(COMMON + "zone:\n  - domain: a\n    acl: [" + rules + "]\n");

    assertThat(whoMayTransfer("a")).isEqualTo(allowed);
  }

  @Test
  void catalogZonesKeepTheirRolesAndGroups() throws Exception {
    convert(
        COMMON
            + """
        template:
          - id: open
            master: one
            acl: net
            refresh-min-interval: 2h
          - id: closed
            master: two
            refresh-max-interval: 1h
        zone:
          - domain: theirs
            master: one
            catalog-role: interpret
            catalog-template: [open, closed]
          - domain: ours
            catalog-role: generate
          - domain: a
            catalog-role: member
            catalog-zone: ours
            catalog-group: g
        """);

    CatalogConsumer catalog = zone("theirs").catalog();
    assertThat(catalog.members().settings().allowTransfer().rules()).hasSize(1);
    assertThat(catalog.groups().get("closed").settings().allowTransfer().rules()).isEmpty();
    assertThat(catalog.groups().get("closed").settings().timers().minRefresh()).hasSeconds(2);
    assertThat(zone("a").membership())
        .isEqualTo(new ZoneConfig.Membership(Name.parse("ours"), "g", null));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "comment:",
        "comment: # none",
        "comment: \"\"",
        "comment: key:",
        "comment: \"a \\\" b\""
      })
  void anEmptyOrOddValueStaysInItsItem(String line) throws Exception {
    convert(
        "acl:\n  - id: one\n    action: transfer\n    %s\n    address: 10.0.0.2\n".formatted(line)
            + "zone:\n  - domain: a\n    %s\n    acl: one\n  - domain: b\n".formatted(line));

    assertThat(whoMayTransfer("a")).isEqualTo("10.0.0.2");
    assertThat(config.zones()).hasSize(2);
  }

  @Test
  void aQueryMustPassEveryQueryAcl() throws Exception {
    convert(
        """
        mod-queryacl:
          - id: global
            address: [10.0.0.0/16, fd00::/8]
          - id: own
            address: 10.0.0.2-10.9.0.1
          - id: inner
            interface: 10.0.0.7
        template:
          - id: default
            global-module: mod-queryacl/global
        zone:
          - domain: a
            module: mod-queryacl/own
          - domain: b
            module: mod-queryacl/inner
        """);

    assertThat(whoMayQuery("a")).isEqualTo("10.0.0.2");
    assertThat(notes()).contains("old.conf:15: zone b is commented out");
  }

  @Test
  void anEmptyDenyDenies() throws Exception {
    convert(
        COMMON
            + "  - id: odd\n    address: 10.0.0.1\n    action: transfer\n    deny:\n"
            + "zone:\n  - domain: a\n    acl: [odd, net]\n");

    assertThat(whoMayTransfer("a")).isEqualTo("10.0.0.2 10.9.0.1");
  }

  @Test
  void aSlashInANameIsAnUnderscoreInItsFile() throws Exception {
    convert("zone:\n  - domain: 0/25.a\n    storage: FOLDER\n    file: \"%l[1]/%c[0-2]/%s\"\n");

    assertThat(file("0/25.a")).hasToString("0_25/0_2/0_25.a");
  }

  @Test
  void anUnusedSettingIsNotSaidToLackAnEquivalent() throws Exception {
    convert("template:\n  - id: default\n    storage: FOLDER\n    file: \"%s.db\"\n");

    assertThat(notes())
        .contains("3: storage: no imported zone uses it", "4: file: no imported zone uses it")
        .doesNotContain("equivalent");
  }

  @Test
  void aServerThatListenedNowhereStaysOnLoopback() throws Exception {
    convert("zone:\n  - domain: a\n");

    assertThat(listeners()).containsExactly("127.0.0.1:53");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      all          | k [] []
      own          | k [k.] [A, AAAA]
      named        | k [*.**.x.a., *.**.y.a.] []
      apex         | k [**.a.] [TXT]
      nobody, all  | ''
      not-mx, all  | ''
      not-mx, apex | k [**.a.] [TXT]
      net          | ''
      """)
  void updateRulesAreCarriedOverButNeverWider(String rules, String expected) throws Exception {
    StringBuilder text = new StringBuilder(COMMON);
    for (String rule :
        List.of(
            "all",
            "nobody; deny: on",
            "own; update-owner: key; update-owner-match: equal; update-type: [A, AAAA]",
            "named; update-owner: name; update-owner-match: sub; update-owner-name: [x, y.a.]",
            "apex; update-owner: zone; update-type: TXT",
            "not-mx; update-type: MX; deny: on")) {
      text.append(("  - id: " + rule + "; key: k; action: update\n").replace("; ", "\n    "));
    }
    convert(text + "zone:\n  - domain: a\n    acl: [" + rules + "]\n");
    assertThat(String.join("; ", updateRules("a"))).isEqualTo(expected);
  }
}
