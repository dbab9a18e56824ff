package org.zoneferry.config.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.zoneferry.config.CatalogConsumer;
import org.zoneferry.config.Peer;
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
          recursion no; notify explicit; allow-transfer { none; };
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
  void whatIsLostIsListedWithItsLine() throws Exception {
    convert(
        """
        options { directory "FOLDER"; };
        zone a { type primary; file "a";
          dnssec-policy default; inline-signing yes; };
        zone "." { type hint; file "root.hints"; };
        zone b { type primary; file "b"; masterfile-format raw; };
        zone c { type primary; file "c"; allow-query { 10/8; }; };
        """);

    assertThat(listeners()).containsExactly("0.0.0.0:53", "[::]:53");
    assertThat(config.zones()).hasSize(1);
    assertThat(whoMayTransfer("a")).isEmpty();
    assertThat(imported.yaml()).contains("# - name: c");
    assertThat(notes())
        .contains(
            "old.conf:1: allow-transfer is not set",
            "old.conf:1: NOTIFY to the hosts in NS records",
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
        zone cat { type secondary; primaries { 10.0.0.1; }; allow-transfer { any; }; };
        """);

    CatalogConsumer.Template members = zone("cat").catalog().members();
    assertThat(members.primaries().peers()).map(Peer::host).containsExactly("10.0.0.2");
    assertThat(members.settings().allowTransfer().rules()).isEmpty();
  }
}
