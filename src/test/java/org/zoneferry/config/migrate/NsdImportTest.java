package org.zoneferry.config.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.TsigAlgorithm;
import org.zoneferry.testing.Tools;

class NsdImportTest extends ImportFixture {
  private static final String KEY = "key: name: \"k\" algorithm: sha512 secret: \"SECRET\"\n";

  @Override
  Tools.Result check(Path file) {
    return Tools.run(folder, "nsd-checkconf", file.toString());
  }

  @Test
  void patternsAndIncludesAreCarriedOver() throws Exception {
    write("conf.d/k.conf", KEY);
    convert(
        """
        server:
          ip-address: 127.0.0.1
          ip-address: ::1@5301  # a comment
          port: 5300
          zonesdir: "FOLDER"
          server-count: 2
        include: "FOLDER/conf.d/*.conf"
        pattern:
          name: ours
          zonefile: "%z/%1/%s.zone"
          notify: 10.0.0.7@54 k
          provide-xfr: 10.0.0.1 k
        zone:
          name: ab.example
          include-pattern: ours
          provide-xfr: 10.0.0.2 NOKEY
        zone:
          name: c.example
          request-xfr: AXFR 10.0.0.1@5353 k
          outgoing-interface: 10.0.0.9
        """);

    assertThat(listeners()).containsExactly("127.0.0.1:5300", "[::1]:5301");
    assertThat(config.keys().get(Name.parse("k")).algorithm()).isEqualTo(TsigAlgorithm.HMAC_SHA512);
    assertThat(file("ab.example")).hasToString("example/a/ab.example.zone");
    assertThat(whoMayTransfer("ab.example")).isEqualTo("10.0.0.1+k 10.0.0.2");
    assertThat(zone("ab.example").settings().secondaries())
        .map(ImportFixture::describe)
        .containsExactly("10.0.0.7:54 key k.");
    assertThat(primaries("c.example"))
        .map(ImportFixture::describe)
        .containsExactly("10.0.0.1:5353 key k. from 10.0.0.9");
    assertThat(zone("c.example").settings().requestIxfr()).isFalse();
    assertThat(imported.notCarriedOver()).hasSize(2);
    assertThat(notes())
        .contains("old.conf:6: server-count: ", "old.conf:19: refusing NOTIFY from this primary");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      10.0.0.0/8 NOKEY, 10.0.0.1 BLOCKED     | 10.0.0.2 10.9.0.1
      0.0.0.0/0 k, 10.0.0.0/16 BLOCKED       | 10.9.0.1+k 172.16.0.1+k
      10.0.0.2-10.9.0.1 NOKEY                | 10.0.0.2 10.9.0.1
      10.0.0.0&255.255.0.0 NOKEY, ::0/0 k    | 10.0.0.1 10.0.0.2 fd00::1+k
      10.0.0.1@5353 NOKEY                    | ''
      10.0.0.0/8 NOKEY, 10.0.0.1&255.0.0.255 BLOCKED | ''
      """)
  void accessListsNeverAllowMore(String entries, String allowed) throws Exception {
    convert(
        KEY
            + "zone: name: a zonefile: a\nprovide-xfr: "
            + entries.replace(",", "\nprovide-xfr:")
            + "\n");

    assertThat(whoMayTransfer("a")).isEqualTo(allowed);
  }

  @Test
  void onlyWhiteSpaceEndsAValue() throws Exception {
    convert(
        "server: zonesdir: FOLDER\nzone: name: a zonefile: a,b[1]#c\nzone: name: b zonefile: b:\n");

    assertThat(file("a")).hasToString("a,b[1]#c");
    assertThat(file("b")).hasToString("b:");
  }

  @Test
  void queriesStayRestricted() throws Exception {
    convert("server: do-ip6: no\nzone: name: a zonefile: a\n allow-query: 10.0.0.0/8 NOKEY\n");

    assertThat(listeners()).containsExactly("0.0.0.0:53");
    assertThat(whoMayQuery("a")).isEqualTo("10.0.0.1 10.0.0.2 10.9.0.1");
  }

  @Test
  void zonesThatNsdControlAddedAreRead() throws Exception {
    write("zone.list", "# NSD zone list\nadd a ours\ndel b ours\n");
    convert(
        """
        server: zonesdir: FOLDER zonelistfile: zone.list
        pattern: name: "ours" zonefile: %s.db provide-xfr: 10.0.0.2 NOKEY
        """);

    assertThat(config.zones()).hasSize(1);
    assertThat(file("a")).hasToString("a.db");
    assertThat(whoMayTransfer("a")).isEqualTo("10.0.0.2");
    assertThat(notes()).isEmpty();
  }
}
