package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Dig.withEdns;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.Eventually.throughout;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.Sql;
import org.zoneferry.testing.TestServer;

class TimersAndSerialsTest extends SecondaryTest {
  @Test
  void theRefreshTimerChecksTheSerialAndTransfersOnlyAChange() throws IOException {
    primary.timers("1 1 2");
    startAtSerialOne();
    throughout(Duration.ofMillis(2500), () -> secondary.dig.serial(ZONE) != null);
    assertThat(primary.count("SOA")).isPositive();
    assertThat(primary.count("AXFR") + primary.count("IXFR")).isOne();
    primary.publish(2, NEW);
    secondary.dig.awaitSerial(ZONE, 2);
  }

  @Test
  void aZoneExpiresWithoutItsPrimaryAndThenTakesAnySerial() throws IOException {
    primary.timers("1 1 2").publish(10, OLD).start();
    secondary.start(following("", "")).awaitState(ZONE, "ok");
    primary.stop();
    assertThat(secondary.awaitState(ZONE, "expired").path("error").asText())
        .contains(primary.address(), "check that it is running");
    assertThat(secondary.dig.rcode(WWW, "A")).isEqualTo("SERVFAIL");
    assertThat(secondary.dig.tcp(query(ZONE, "AXFR")).getRcode()).isEqualTo(Rcode.SERVFAIL);
    primary.publish(3, NEW).start();
    secondary.dig.awaitSerial(ZONE, 3);
  }

  @Test
  void aFailedFirstTransferIsRetried() throws IOException {
    secondary.start(following("", "")).awaitError(ZONE, primary.address());
    assertThat(secondary.status(ZONE).path("state").asText()).isEqualTo("empty");
    assertThat(secondary.status(ZONE).path("serial").isNull()).isTrue();
    primary.publish(0, OLD).start();
    secondary.dig.awaitSerial(ZONE, 0);
  }

  @ParameterizedTest
  @CsvSource({"0, stale, NOERROR", "-90000000, expired, SERVFAIL", "90000000, expired, SERVFAIL"})
  void aRestartJudgesExpiryFromTheStoredTime(long shiftMillis, String state, String rcode)
      throws Exception {
    startAtSerialOne();
    secondary.close();
    primary.stop();
    Sql.execute(
        secondary,
        "UPDATE zones SET last_good = last_good + %d, expires = expires + %1$d"
            .formatted(shiftMillis));
    JsonNode status = secondary.start().awaitState(ZONE, state);
    assertThat(secondary.dig.rcode(WWW, "A")).isEqualTo(rcode);
    assertThat(status.at("/last_transfer/from").asText()).isEqualTo(primary.address());
  }

  @Test
  void serialsWrapButNeverGoBackUnlessTheOperatorSaysSo() throws IOException {
    primary.publish(4_294_967_000L, OLD).start();
    secondary.start(following("", "")).dig.awaitSerial(ZONE, 4_294_967_000L);
    primary.publish(1, OLD);
    secondary.must("refresh", ZONE);
    primary.publish(0, NEW);
    assertRefreshFails(primary.address(), "has serial 0", "refresh --full");
    secondary.must("refresh", ZONE, "--full");
    assertThat(secondary.dig.serial(ZONE)).isZero();
  }

  @Test
  void aDeadOrOutdatedPrimaryHidesNoGoodOne() throws IOException {
    ScriptedPrimary outdated = stopLater(new ScriptedPrimary()).publish(1, OLD).start();
    primary.publish(2, NEW).start();
    secondary.start(
        "zones: [{name: %s, primaries: [\"127.0.0.1:%d\", \"%s\", \"%s\"]}]"
            .formatted(ZONE, Ports.free(), outdated.address(), primary.address()));
    secondary.dig.awaitSerial(ZONE, 2);
    outdated.publish(2, NEW);
    primary.publish(3, OLD);
    secondary.must("refresh", ZONE);
    JsonNode status = secondary.awaitState(ZONE, "ok");
    assertThat(status.path("serial").asLong()).isEqualTo(3);
    assertThat(status.at("/primaries/0/error").asText()).contains("cannot be reached");
  }

  @Test
  void aZoneRemovedInMidTransferIsDroppedAndItsLateResultIgnored() throws IOException {
    CountDownLatch release = new CountDownLatch(1);
    primary
        .offer(
            1,
            List.of(
                List.of(primary.soa(1), "@ NS ns.example.net."), release, List.of(primary.soa(1))))
        .start();
    secondary.start(following("", ""));
    eventually(() -> assertThat(primary.asked).isNotEmpty());
    secondary.configure("zones: []").must("reload");
    release.countDown();
    throughout(
        Duration.ofMillis(1200),
        () -> secondary.dig.rcode(WWW, "A").equals("REFUSED") && primary.asked.size() == 1);
  }

  @Test
  void aChainCannotProlongAZonesLife() throws IOException {
    primary
        .publish(1, OLD)
        .on(
            "AXFR",
            query -> {
              Message reply =
                  withEdns(
                      ScriptedPrimary.reply(query, primary.whole(1, OLD)),
                      0,
                      new GenericEDNSOption(9, new byte[] {0, 0, 1, 0}));
              return List.of(reply.toWire());
            })
        .start();
    secondary.start(following("", "")).awaitState(ZONE, "ok");
    TestServer third =
        server("third")
            .start("zones: [{name: %s, primaries: \"%s\"}]".formatted(ZONE, secondary.address()));
    third.must("refresh", ZONE);
    assertThat(Instant.parse(third.status(ZONE).path("expires").asText()))
        .isBetween(Instant.now().plusSeconds(200), Instant.now().plusSeconds(256));
  }
}
