package org.zoneferry.dynamic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xbill.DNS.TSIG;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Updates;

/** Who may change what, and what each refusal says. */
class UpdateRulesTest extends UpdateTest {
  @Test
  void nobodyMayByDefaultAndARuleNeedsItsKey() {
    start("");
    assertThat(send("add www 60 TXT x")).isEqualTo("REFUSED");
    assertThat(lastRefusal()).contains("with key xfr.", "no allow-update");

    configure("", OPEN).must("reload");
    assertThat(send((TSIG) null, "add www 60 TXT x")).isEqualTo("REFUSED");
    assertThat(send(new TSIG(TSIG.HMAC_SHA256, "stranger", TestServer.SECRET), "add www 60 TXT x"))
        .isEqualTo("NOTAUTH");
    assertThat(records()).isEmpty();
  }

  @Test
  void aRuleByAddressWarnsAndTakesNoRequestWithAnUnknownKey() {
    start("allow-update: 127.0.0.1");
    assertThat(server.cli("check-config").err()).contains("UDP addresses can be forged");
    assertThat(send(new TSIG(TSIG.HMAC_SHA256, "stranger", TestServer.SECRET), "add www 60 TXT x"))
        .isEqualTo("NOTAUTH");
    assertThat(send((TSIG) null, "add www 60 TXT x")).isEqualTo("NOERROR");
  }

  @Test
  void aRuleReachesOnlyItsNamesAndTypes() {
    start(
        "allow-update: {key: xfr, names: ['_acme.**.%s', '*.pool.%1$s'], types: TXT}"
            .formatted(ZONE),
        "_acme A 192.0.2.1");
    update("add _ACME 60 TXT x", "add _acme.a.b 60 TXT x", "add one.pool 60 TXT x");
    for (String line :
        List.of(
            "add pool 60 TXT x",
            "add a.b.pool 60 TXT x",
            "add x._acme 60 TXT x",
            "delete www",
            "delete _acme A")) {
      assertThat(send("add two.pool 60 TXT x", line)).as(line).isEqualTo("REFUSED");
    }
    eventually(
        () ->
            assertThat(lastRefusal())
                .contains("key xfr.", "_acme.example.test. A", "rule 1 covers [TXT] at"));

    update("delete _acme", "delete _acme.a.b", "delete one.pool");
    assertThat(records()).containsExactly("_acme A 192.0.2.1");
  }

  @Test
  void theServersOwnRecordsAreOutOfReachAndADigestFollowsTheChange() {
    start(OPEN + ", zonemd: generate", "@ TXT old");
    assertThat(send("delete @ ZONEMD")).isEqualTo("REFUSED");
    assertThat(send("add www 60 NSEC next A")).isEqualTo("REFUSED");
    update("delete @");
    assertThat(server.dig.answers(ZONE, "ZONEMD")).singleElement().asString().startsWith("2 1 1 ");
  }

  @Test
  void theWrongZoneGetsNotauthAndTheLogNamesTheNearest() throws IOException {
    server.write("zone", TestServer.zone(1));
    configure("", OPEN).spawn().awaitState(ZONE, "ok");
    assertThat(Updates.send(server.dig, "a.b." + ZONE, TestServer.KEY, "add @ 60 TXT x"))
        .isEqualTo("NOTAUTH");
    eventually(() -> assertThat(server.log()).contains("the nearest that is, is " + ZONE));
  }

  @Test
  void aPausedZoneAndOneSignedElsewhereAreRefusedWithTheReason() {
    start(OPEN);
    server.must("pause", ZONE);
    assertThat(send("add www 60 TXT x")).isEqualTo("REFUSED");
    assertThat(lastRefusal()).contains("paused");

    server.write(
        "zone", TestServer.zone(2, "@ RRSIG SOA 13 2 300 20990101000000 20200101000000 1 @ AAAA"));
    server.must("resume", ZONE);
    assertThat(server.cli("update", ZONE, "--add", "www TXT x").err()).contains("signed elsewhere");
  }

  @Test
  void thoseWhoMayUpdateMayQuery() {
    start(OPEN + ", allow-query: 192.0.2.1");
    server
        .configure(
            TestServer.KEYS
                + "zones: [{name: %s, file: zone, %s, allow-query: 192.0.2.1}]"
                    .formatted(ZONE, OPEN))
        .must("reload");
    assertThat(server.dig.rcode(ZONE, "SOA")).isEqualTo("REFUSED");
    var signed = Dig.query(ZONE, "SOA");
    signed.setTSIG(TestServer.KEY);
    assertThat(server.dig.udp(signed).getRcode()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "allow-update: {names: www}|needs an address, a key or both",
        "allow-update: {key: xfr, names: []}|names is empty",
        "allow-update: {key: xfr, names: 'host*.example.test'}|whole labels",
        "allow-update: {key: xfr, types: ANY}|a record type",
        "allow-update: {key: xfr}, serial: file|serial cannot be file"
      })
  void aRuleThatWouldNotDoWhatItSeemsToIsAnError(String settings, String cause) {
    assertThat(configure("", settings).cli("check-config").err()).contains(cause);
  }
}
