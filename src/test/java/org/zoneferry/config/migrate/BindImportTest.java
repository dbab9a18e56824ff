package org.zoneferry.config.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.config.CatalogConsumer;
import org.zoneferry.config.Config;
import org.zoneferry.config.Peer;
import org.zoneferry.config.SignSettings;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.testing.Tools;

class BindImportTest extends ImportFixture {
  private static final String KEY = "key \"K\" { algorithm hmac-sha256; secret \"SECRET\"; };\n";

  @Override
  Tools.Result check(Path file) {
    return Tools.run(folder, "named-checkconf", file.toString());
  }

  @Test
  void zonesKeysAndNamedListsAreCarriedOver() throws Exception {
    write("keys/k.key", KEY);
    convert(
        """
        /* A comment; { */ options {
          directory "FOLDER"; // another
          listen-on port 5300 { 127.0.0.2; 127.0.0.3; }; listen-on-v6 { none; };
          recursion no; version "hidden"; hostname none; notify explicit; allow-transfer { none; };
          transfer-source 10.0.0.9; also-notify port 54 { 10.0.0.7; };
        };
        include "keys/*.key";
        masters inner { 10.0.0.2 port 5302; };
        masters outer port 5301 { 10.0.0.1 key k; inner; };
        server 10.0.0.7 { keys { k; }; };
        zone "A.example" IN { type master; file "zones/a#1.db"; };
        zone "b.example" { type slave; masters { outer; }; notify no; max-refresh-time 600; };
        """);

    assertThat(listeners()).containsExactly("127.0.0.2:5300", "127.0.0.3:5300");
    assertThat(config.identity()).isEqualTo(new Config.Identity(null, "hidden"));
    assertThat(file("a.example")).hasToString("zones/a#1.db");
    assertThat(zone("a.example").settings().secondaries())
        .map(ImportFixture::describe)
        .containsExactly("10.0.0.7:54 key k.");
    assertThat(primaries("b.example"))
        .map(ImportFixture::describe)
        .containsExactly("10.0.0.1:5301 key k. from 10.0.0.9", "10.0.0.2:5302 from 10.0.0.9");
    assertThat(zone("b.example").settings().secondaries()).isEmpty();
    assertThat(zone("b.example").settings().timers().maxRefresh()).hasMinutes(10);
    assertThat(notes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      any;                                  | 10.0.0.1 10.0.0.2 10.9.0.1 172.16.0.1 fd00::1
      !10.0.0.1; 10/8;                      | 10.0.0.2 10.9.0.1
      10/8; !10.0.0.1;                      | 10.0.0.1 10.0.0.2 10.9.0.1
      !ours; any;                           | 10.0.0.1 10.9.0.1 172.16.0.1 fd00::1
      ours; 10.0.0.1;                       | 10.0.0.1 10.0.0.2
      !{ !10.0.0.0/24; any; }; key k;       | 10.0.0.1+k 10.0.0.2+k
      10.0.0.1; !10/8; key k;               | 10.0.0.1 172.16.0.1+k fd00::1+k
      !10.0.0.0 / 24; 10/8;                 | 10.9.0.1
      none; 10/8;                           | ''
      !key k; 10/8;                         | ''
      10.0.0.1; !localnets; any;            | 10.0.0.1
      !{ !localnets; any; }; key k;         | ''
      """)
  void matchListsNeverAllowMore(String list, String allowed) throws Exception {
    convert(
        KEY
            + "acl ours { !10.0.0.1; 10.0.0.0/24; }; zone a { type primary; file \"a\"; allow-transfer { "
            + list
            + " }; };");

    assertThat(whoMayTransfer("a")).isEqualTo(allowed);
  }

  @Test
  void aSigningPolicyIsCarriedOverWithItsKeys() throws Exception {
    convert(
        """
        options { directory "FOLDER"; };
        dnssec-policy own {
          keys { ksk lifetime unlimited algorithm 15; zsk lifetime P2M algorithm ed25519; };
          nsec3param optout yes; dnskey-ttl PT5M; signatures-validity 3w; };
        zone a { type primary; file "a"; dnssec-policy own; inline-signing yes; key-directory "keys"; };
        """);

    Duration hour = Duration.ofHours(1);
    assertThat(zone("a").settings().sign())
        .isEqualTo(
            new SignSettings(
                SignSettings.Algorithm.ED25519,
                true,
                SignSettings.Denial.OPT_OUT,
                Duration.ofDays(21),
                Duration.ofDays(62),
                null,
                Duration.ofMinutes(5),
                hour,
                List.of(),
                hour,
                folder.resolve("keys")));
  }

  @Test
  void whatIsLostIsListedWithItsLine() throws Exception {
    convert(
        """
        options { directory "FOLDER"; };
        zone a { type primary; file "a";
          dnssec-policy default; inline-signing yes; };
        zone "." { type hint; file "root.hints"; };
        zone b { type primary; file "b"; masterfile-format raw; };
        zone c { type primary; file "c"; allow-query-on { 10/8; }; };
        """);

    assertThat(listeners()).containsExactly("0.0.0.0:53", "[::]:53");
    assertThat(config.zones()).hasSize(1);
    assertThat(whoMayTransfer("a")).isEmpty();
    assertThat(imported.yaml()).contains("# - name: c");
    assertThat(notes())
        .contains(
            "old.conf:1: allow-transfer is not set",
            "old.conf:3: dnssec-policy: ",
            "old.conf:4: zone . is left out",
            "old.conf:5: zone b is commented out",
            "old.conf:6: zone c is commented out");
  }

  @Test
  void noViewIsPublishedToClientsItDidNotHave() throws Exception {
    convert(
        """
        view outside { match-clients { !10/8; any; }; zone a { type primary; file "public"; }; };
        view inside { match-clients { any; }; zone a { type primary; file "private"; }; };
        """);

    assertThat(config.zones()).isEmpty();
    assertThat(notes())
        .contains(
            "old.conf:1: zone a is commented out: view outside",
            "old.conf:2: zone a is commented out: view inside");
  }

  @Test
  void queriesStayRestrictedAndTheBlackholeIsIgnored() throws Exception {
    convert(
        KEY
            + """
        options { allow-query { 10/8; key k; }; blackhole { 10.0.0.2; }; };
        zone inherits { type primary; file "a"; };
        zone open { type primary; file "a"; allow-query { any; }; };
        zone closed { type primary; file "a"; allow-query { none; }; };
        """);

    assertThat(whoMayQuery("inherits")).isEqualTo("10.0.0.1 10.9.0.1 172.16.0.1+k fd00::1+k");
    assertThat(whoMayQuery("open")).isEqualTo("10.0.0.1 10.9.0.1 172.16.0.1 fd00::1");
    assertThat(whoMayQuery("closed")).isEmpty();
  }

  @Test
  void aZoneFromOneSourceIsKeptForTheClientsOfItsViews() throws Exception {
    convert(
        KEY
            + """
        view inside {
          match-clients { 10.0/16; }; allow-transfer { any; };
          zone both { type primary; file "both"; };
          zone copy { type secondary; primaries { 10.0.0.7; }; allow-transfer { none; }; };
          zone keyed { type secondary; primaries { 10.0.0.7 key k; }; };
          zone private { type primary; file "private"; };
        };
        view outside {
          zone both { type primary; file "./both"; allow-transfer { key k; }; };
          zone copy { in-view inside; };
          zone keyed { type secondary; primaries { 10.0.0.7; }; };
        };
        """);

    assertThat(config.zones())
        .map(zone -> zone.name().toString())
        .containsExactly("both.", "copy.", "private.");
    assertThat(zone("both").settings().allowQuery()).isNull();
    assertThat(zone("copy").settings().allowQuery()).isNull();
    assertThat(whoMayTransfer("both"))
        .isEqualTo("10.0.0.1 10.0.0.2 10.9.0.1+k 172.16.0.1+k fd00::1+k");
    assertThat(whoMayQuery("private")).isEqualTo("10.0.0.1 10.0.0.2");
  }

  @Test
  void aKeyOfOneViewDoesNotOpenAZoneOfAnother() throws Exception {
    convert(
        """
        view a { match-clients { 10/8; }; key k { algorithm hmac-sha256; secret "SECRET"; }; };
        view b {
          key k { algorithm hmac-sha256; secret "b3RoZXItb3RoZXItb3RoZXIt"; };
          zone z { type primary; file "z"; allow-transfer { key k; }; };
        };
        """);

    assertThat(whoMayTransfer("z")).isEmpty();
    assertThat(notes()).contains("old.conf:3: key: left out");
  }

  @Test
  void withoutAllowTransferALineForTheNameServersIsOffered() throws Exception {
    String soa = "$TTL 60\n@ SOA ns1 admin 1 1 1 1 1\n";
    write("a", soa + "@ NS ns1\n@ NS ns.b.\nns1 A 10.0.0.1\nns1 AAAA fd00::1\n");
    write("b", soa + "@ NS ns\n@ NS ns.example.net.\nns A 10.0.0.2\n");
    convert("zone a { type primary; file \"a\"; }; zone b { type primary; file \"b\"; };");

    assertThat(whoMayTransfer("a")).isEmpty();
    assertThat(notes())
        .contains(
            "zone a: to let its NS hosts transfer it, add allow-transfer: [\"10.0.0.2\", \"10.0.0.1\", \"fd00::1\"]",
            "the addresses of ns.example.net. into allow-transfer: [\"10.0.0.2\"]");
  }

  @Test
  void anIncludeThatWouldLeadElsewhereWithholdsTheZone() throws Exception {
    write("zones/fine", "$INCLUDE zones/shared\n");
    write("zones/shared", "");
    write("zones/misled", "$INCLUDE hosts\n");
    write("zones/hosts", "");
    write("hosts", "");
    convert(
        """
        options { directory "FOLDER"; };
        zone a { type primary; file "zones/fine"; };
        zone b { type primary; file "zones/misled"; };
        """);

    assertThat(config.zones()).containsExactly(zone("a"));
    assertThat(notes())
        .contains("zone b is commented out: its $INCLUDE hosts would not lead to hosts");
  }

  @ParameterizedTest
  @ValueSource(strings = {"_default.nzf", "3bf305731dd26307.nzf"})
  void zonesThatRndcAddedAreRead(String file) throws Exception {
    write(
        file, "# New zone file\nzone \"added\" { type master; file \"x\"; check-names warn; };\n");
    convert(
        "options { directory \"FOLDER\"; allow-new-zones yes; allow-transfer { 10.0.0.2; }; };");

    assertThat(whoMayTransfer("added")).isEqualTo("10.0.0.2");
    assertThat(notes()).contains(file + ":2: check-names: ");
  }

  @ParameterizedTest
  @CsvSource({
    "'', true, true",
    "notify yes;, true, true",
    "notify master-only;, true, false",
    "notify explicit;, false, false",
    "notify no;, false, false"
  })
  void theNsHostsAreNotifiedWhereBindDidSo(String mode, boolean primary, boolean secondary)
      throws Exception {
    convert(
        """
        options { %s notify-source 10.0.0.9; };
        zone a { type primary; file "a"; };
        zone b { type secondary; primaries { 10.0.0.1; }; };
        """
            .formatted(mode));

    assertThat(zone("a").settings().notifyNs())
        .isEqualTo(
            primary ? new ZoneSettings.NotifyNs(List.of(InetAddress.getByName("10.0.0.9"))) : null);
    assertThat(zone("b").settings().notifyNs() != null).isEqualTo(secondary);
    assertThat(primaries("b")).map(ImportFixture::describe).containsExactly("10.0.0.1:53");
  }

  @Test
  void aViewForEveryoneIsCarriedOver() throws Exception {
    convert("view all { allow-transfer { 10.0.0.2; }; zone a { type primary; file \"a\"; }; };");

    assertThat(whoMayTransfer("a")).isEqualTo("10.0.0.2");
  }

  @Test
  void tlsIsNeverTradedForPlainText() throws Exception {
    convert(
        """
        tls ours { cert-file "a.pem"; key-file "a.key"; };
        tls theirs { remote-hostname "ns.example"; ca-file "ca.pem"; };
        options { listen-on tls ours { 127.0.0.1; }; listen-on { 127.0.0.1; }; };
        zone a { type secondary; primaries { 10.0.0.1 tls theirs; 10.0.0.2 tls ephemeral; };
          allow-transfer PORT 853 Transport TLS { any; }; };
        """);

    assertThat(config.tls().certificate()).isEqualTo(folder.resolve("a.pem"));
    assertThat(primaries("a")).map(Peer::toString).containsExactly("10.0.0.1:853");
    assertThat(primaries("a").get(0).tls().name()).isEqualTo("ns.example");
    assertThat(zone("a").settings().allowTransfer().rules())
        .isNotEmpty()
        .allMatch(rule -> rule.tlsOnly());
    assertThat(notes()).contains("old.conf:4: a peer is left out");
  }

  @Test
  void catalogMembersDoNotInheritTheAccessOfTheCatalogZone() throws Exception {
    convert(
        """
        options { catalog-zones { zone "cat" default-masters { 10.0.0.2; } in-memory yes; }; };
        zone cat { type secondary; primaries { 10.0.0.1; }; allow-transfer { any; }; allow-query { none; }; };
        """);

    CatalogConsumer.Template members = zone("cat").catalog().members();
    assertThat(members.primaries().peers()).map(Peer::host).containsExactly("10.0.0.2");
    assertThat(
            members
                .settings()
                .allowQuery()
                .listed()
                .allows(InetAddress.getLoopbackAddress(), null, false))
        .isTrue();
    assertThat(members.settings().allowTransfer().rules()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      allow-update { !10.0.0.0; 10.0.0.0/31; };                        | 10.0.0.1 [] []
      allow-update { key k; }; allow-query { 10.0.0.1; };              | 10.0.0.1+k [] []
      allow-update { none; };                                          | ''
      update-policy { grant k zonesub ANY; };                          | k [] []
      update-policy { grant k name X.a. txt A(2); };                   | k [x.a.] [TXT]
      update-policy { grant k subdomain x.a A; };                      | k [**.x.a.] [A]
      update-policy { grant k wildcard *.x.a A; };                     | k [*.**.x.a.] [A]
      update-policy { grant * selfsub . A; };                          | k [**.k.] [A]
      update-policy { grant k name *.a A; };                           | ''
      update-policy { grant * tcp-self . PTR; };                       | ''
      update-policy { deny k name x.a A; grant k zonesub A; };         | ''
      update-policy { deny k subdomain a.; grant k name x.a A; };       | ''
      update-policy { deny k name x.a A; grant k zonesub TXT; };       | k [] [TXT]
      update-policy { deny k name x.a; grant k subdomain y.a TXT; };   | k [**.y.a.] [TXT]
      update-policy { deny * tcp-self . PTR; grant k zonesub ANY; };   | ''
      update-policy local;                                             | ''
      """)
  void updateRulesAreCarriedOverButNeverWider(String rules, String expected) throws Exception {
    convert(KEY + "zone a { type primary; file \"a\"; " + rules + " };");
    assertThat(String.join("; ", updateRules("a"))).isEqualTo(expected);
  }

  @Test
  void recursionIsForThoseWhoPassEveryList() throws Exception {
    convert(
        """
        options { allow-recursion { 10.0.0.1; 10.0.0.2; }; allow-query { !10.0.0.2; any; }; forwarders { 10.0.0.9; }; };
        zone corp.example { type forward; forward only; forwarders port 5300 { 10.0.0.8; }; };
        """);

    assertThat(config.resolver().allow().rules()).hasSize(1);
    assertThat(config.resolver().allow().allows(InetAddress.getByName("10.0.0.1"), null, false))
        .isTrue();
    assertThat(config.resolver().forward()).hasSize(2);
    assertThat(imported.yaml()).contains("10.0.0.8:5300");
    assertThat(notes()).doesNotContain("corp.example");
  }

  @Test
  void recursionStaysOffWhereViewsForwardDifferently() throws Exception {
    convert(
        """
        view a { match-clients { 10.0.0.1; }; forwarders { 10.0.0.9; }; };
        view b { allow-recursion { 10.0.0.2; }; };
        """);

    assertThat(config.resolver()).isNull();
    assertThat(notes()).contains("recursion is left off");
  }

  @Test
  void aPolicyWithoutTypesLeavesDelegationsAloneAndASecondaryForwards() throws Exception {
    convert(
        KEY
            + """
        options { allow-update { any; }; };
        zone a { type primary; file "a"; update-policy { grant k zonesub; }; };
        zone b { type secondary; primaries { 10.0.0.7; }; allow-update-forwarding { 10.0.0.2; }; };
        """);
    assertThat(updateRules("a"))
        .singleElement()
        .asString()
        .contains("AAAA")
        .doesNotContain("NS", "SOA");
    assertThat(updateRules("b")).containsExactly("10.0.0.2 [] []");
    assertThat(notes()).contains("names no types", "journal");
  }
}
