package org.zoneferry.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.dns.Name;

class ZoneConfigReaderTest extends ConfigFixture {
  @Test
  void zonesInheritDefaultsKeyByKey() throws Exception {
    List<ZoneConfig> zones =
        read("""
        defaults:
          primaries: 10.0.0.1
          notify: 10.0.0.2
          serial: auto
          zonemd: generate
          guard: {max-shrink: 30%}
        zones:
          - {name: A.Example, file: a.zone, guard: {trust-anchor: a.ds}, history: {max-size: 1.5MB}}
          - {name: b.example., notify: []}
          - {name: c.example, file: c.zone, zonemd: off}
        """)
            .zones();

    assertThat(zones.get(0).name()).hasToString("a.example.");
    assertThat(zones.get(0).source())
        .isEqualTo(new ZoneSource.File(folder.resolve("a.zone"), true));
    assertThat(zones.get(0).settings().guard())
        .isEqualTo(
            new ZoneSettings.Guard(30, 50, true, folder.resolve("a.ds"), Duration.ofDays(3)));
    assertThat(zones.get(0).settings().history()).isEqualTo(new ZoneSettings.History(100, 3 << 19));
    assertThat(primaries(zones.get(1))).map(Peer::toString).containsExactly("10.0.0.1:53");
    assertThat(zones.get(1).settings().secondaries()).isEmpty();
    assertThat(zones)
        .map(zone -> zone.settings().zonemd().name())
        .containsExactly("GENERATE", "OFF", "OFF");
  }

  @Test
  void oneTimerBoundMovesTheDefaultOfTheOther() throws Exception {
    var timers =
        read("zones: {name: a, file: a, max-refresh: 1s, min-retry: 2h}")
            .zones()
            .get(0)
            .settings()
            .timers();

    assertThat(timers.minRefresh()).hasSeconds(1);
    assertThat(timers.maxRetry()).hasHours(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"10.in-addr.arpa", "no", "1.50", "null", "0x1f", "2001-01-01"})
  void namesStayText(String name) throws Exception {
    assertThat(read("zones: [{name: " + name + ", file: a}, {name: ., file: b}]").zones())
        .map(zone -> zone.name().toString())
        .containsExactly(name + ".", ".");
  }

  @Test
  void peersTakeTheSourceOfTheirFamilyUnlessTheyHaveTheirOwn() throws Exception {
    List<Peer> peers =
        primaries(
            read("""
        keys: {Xfr: {secret: SECRET}}
        zones:
          - name: a
            source: [10.0.0.9, "fd00::9"]
            primaries:
              - {address: 10.0.0.1, key: XFR.}
              - "[FD00:0::1]:5353"
              - {address: NS.invalid, source: 10.0.0.8, tls: {name: ns.example.}}
        """)
                .zones()
                .get(0));

    assertThat(peers)
        .map(Peer::toString)
        .containsExactly("10.0.0.1:53", "[fd00::1]:5353", "ns.invalid:853");
    assertThat(peers)
        .map(Peer::source)
        .containsExactly(ip("10.0.0.9"), ip("fd00::9"), ip("10.0.0.8"));
    assertThat(peers.get(0).key()).hasToString("xfr.");
    assertThat(peers.get(2).tls().name()).isEqualTo("ns.example");
  }

  @Test
  void aRuleNeedsAllOfItsConditions() throws Exception {
    AccessList list =
        read("""
        keys: {xfr: {secret: SECRET}}
        zones: {name: a, file: a, allow-transfer: {address: 10.0.0.0/9, key: xfr, tls: true}}
        """)
            .zones()
            .get(0)
            .settings()
            .allowTransfer();

    assertThat(list.allows(ip("10.127.0.1"), Name.parse("xfr"), true)).isTrue();
    assertThat(list.allows(ip("10.128.0.1"), Name.parse("xfr"), true)).isFalse();
    assertThat(list.allows(ip("10.127.0.1"), null, true)).isFalse();
    assertThat(list.allows(ip("10.127.0.1"), Name.parse("xfr"), false)).isFalse();
  }

  @Test
  void equalSettingsShareOneInstanceHoweverTheyAreSpelled() throws Exception {
    List<ZoneConfig> zones =
        read("""
        zones:
          - {name: a, primaries: 10.0.0.1, min-retry: 60}
          - {name: b, min-retry: 1m, primaries: [{address: "10.0.0.1:53"}]}
          - {name: c, file: c, notify: 10.0.0.1}
        """)
            .zones();

    assertThat(zones.get(1).settings()).isSameAs(zones.get(0).settings());
    assertThat(zones.get(1).source()).isSameAs(zones.get(0).source());
    assertThat(zones.get(2).settings().secondaries().get(0))
        .isSameAs(primaries(zones.get(0)).get(0));
  }

  @Test
  void membersTakeDefaultsThenTheCatalogZoneThenTheirTemplates() throws Exception {
    CatalogConsumer catalog =
        read("""
        defaults: {min-expire: 1h, notify: 10.0.0.5}
        zones:
          - name: catalog
            primaries: 10.0.0.1
            notify: 10.0.0.2
            min-expire: 2h
            catalog:
              role: consumer
              members: {guard: {max-shrink: 10%}}
              groups: {signed: {primaries: 10.0.0.3, guard: {dnssec: true}}}
        """)
            .zones()
            .get(0)
            .catalog();
    CatalogConsumer.Template signed = catalog.groups().get("signed");

    assertThat(catalog.allowNames()).containsExactly(Name.ROOT);
    assertThat(catalog.members().primaries().peers()).map(Peer::host).containsExactly("10.0.0.1");
    assertThat(signed.primaries().peers()).map(Peer::host).containsExactly("10.0.0.3");
    assertThat(signed.settings().secondaries()).map(Peer::host).containsExactly("10.0.0.2");
    assertThat(signed.settings().timers().minExpire()).hasHours(1);
    assertThat(signed.settings().guard().maxShrink()).isEqualTo(10);
    assertThat(signed.settings().guard().dnssec()).isTrue();
  }

  @Test
  void aDefaultMembershipSkipsCatalogZones() throws Exception {
    List<ZoneConfig> zones =
        read("""
        defaults: {member-of: New, primaries: 10.0.0.1}
        zones:
          - {name: a, member-group: g, member-moved-from: old}
          - {name: b, member-of: null}
          - {name: new, catalog: producer}
          - {name: old, catalog: {role: producer}}
          - {name: theirs, catalog: consumer}
        """)
            .zones();

    assertThat(zones)
        .map(ZoneConfig::membership)
        .containsExactly(
            new ZoneConfig.Membership(Name.parse("new"), "g", Name.parse("old")),
            null,
            null,
            null,
            null);
    assertThat(zones.get(2).source()).isEqualTo(new ZoneSource.ProducedCatalog());
  }

  @Test
  void aPatternMakesZonesOfFilesUnlessAnEntryNamesThem() throws Exception {
    for (String name :
        List.of("db.A.example", "db.b.example", "db.a.example.jnl", "db.a.example~", "README")) {
      write("zones/" + name, "");
    }
    List<ZoneConfig> zones =
        read("zones: [{files: zones/db.*, serial: auto}, {name: b.example, primaries: 10.0.0.1}]")
            .zones();

    assertThat(zones)
        .map(zone -> zone.name().toString())
        .containsExactly("b.example.", "a.example.");
    assertThat(zones.get(0).source()).isInstanceOf(ZoneSource.Primaries.class);
    assertThat(zones.get(1).source())
        .isEqualTo(new ZoneSource.File(folder.resolve("zones/db.A.example"), true));
  }

  @Test
  void includedFilesComeInNameOrderWithPathsOfTheirOwn() throws Exception {
    write("d/2.json", "{\"zones\": [{\"name\": \"b\", \"file\": \"b.zone\"}]}");
    write("d/1.yml", "zones: {name: a, file: a.zone, allow-transfer: {key: xfr}}");
    write("d/3.yaml", "keys: {xfr: {secret: SECRET}}");
    write("d/4.yaml.disabled", "{{{");

    assertThat(read("include: d").zones())
        .map(zone -> ((ZoneSource.File) zone.source()).path())
        .containsExactly(folder.resolve("d/a.zone"), folder.resolve("d/b.zone"));
  }
}
