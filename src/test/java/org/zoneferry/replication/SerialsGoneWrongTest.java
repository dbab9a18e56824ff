package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.zoneferry.dns.Serial;
import org.zoneferry.store.UsedSerials;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.TestServer;

/** What follows a restore from a backup, here or upstream. */
class SerialsGoneWrongTest extends SecondaryTest {
  @Test
  void aSecondaryThatIsAheadIsAFaultUntilItIsOvertaken() throws IOException {
    TestServer restored = server("restored");
    restored.write("zone", TestServer.zone(1, OLD));
    primary.publish(4, NEW).start();
    secondary.start(following("", "")).awaitState(ZONE, "ok");
    restored.start(
        "zones: [{name: %s, file: zone, notify: '%s', allow-transfer: 127.0.0.1}]"
            .formatted(ZONE, secondary.address()));

    eventually(
        () -> assertThat(restored.status(ZONE).at("/secondaries/0/ahead").asBoolean()).isTrue());
    JsonNode row = restored.status(ZONE);
    assertThat(row.at("/secondaries/0/in_sync").asBoolean(true)).isFalse();
    assertThat(row.at("/secondaries/0/error").asText()).contains("write a serial above 4");
    assertThat(row.at("/warnings/0").asText()).contains(secondary.address(), "ahead");
    assertThat(restored.get("/metrics").body()).contains("zoneferry_secondaries_ahead 1.0");
    assertThat(restored.cli("wait", ZONE, "--timeout", "2s").exitCode()).isOne();
    restored.must("wait", ZONE, "--serial", "1");

    for (int serial : List.of(4, 5)) {
      restored.write("zone", TestServer.zone(serial, OLD));
      restored.must("reload", ZONE);
    }
    assertThat(restored.status(ZONE).path("warnings")).isEmpty();
    assertThat(restored.dig.ixfr(ZONE, 4, null).isAXFR()).as("its serial 4 is not ours").isTrue();
  }

  @Test
  void afterExpiryTheNewestOfTheOlderSerialsIsTaken() throws IOException {
    List<ScriptedPrimary> all =
        List.of(primary, stopLater(new ScriptedPrimary()), stopLater(new ScriptedPrimary()));
    for (ScriptedPrimary one : all) {
      one.timers("1 1 2").publish(10, OLD).start();
    }
    secondary
        .start(
            "defaults: {min-refresh: 1s, min-expire: 1s}\nzones: [{name: %s, primaries: ['%s', '%s', '%s']}]"
                .formatted(ZONE, all.get(0).address(), all.get(1).address(), all.get(2).address()))
        .awaitState(ZONE, "ok");
    all.get(0).timers("3600 600 86400").publish(3, NEW);
    all.get(1).timers("3600 600 86400").publish(9, NEW);
    all.get(2).timers("3600 600 86400").publish(5, NEW);

    secondary.dig.awaitSerial(ZONE, 9);
    assertThat(secondary.cli("history", ZONE, "--json").json().path("versions")).hasSize(2);
  }

  @Test
  void anIxfrFromAReusedSerialIsWholeEvenAfterPruningAndARestart() throws IOException {
    String[] hosts =
        IntStream.range(0, 20).mapToObj(n -> "h" + n + " A 192.0.2.1").toArray(String[]::new);
    startAtSerialOne("", "history: {max-versions: 2}");
    primary.publish(1, hosts);
    secondary.must("refresh", ZONE, "--full");
    hosts[0] = NEW;
    primary.publish(2, hosts);
    secondary.must("refresh", ZONE);
    eventually(
        () ->
            assertThat(secondary.cli("history", ZONE, "--json").json().path("versions"))
                .hasSize(2));

    assertThat(secondary.restart().dig.ixfr(ZONE, 1, null).isAXFR()).isTrue();
    primary.publish(3, hosts);
    secondary.must("refresh", ZONE);
    assertThat(secondary.dig.ixfr(ZONE, 2, null).isIXFR()).isTrue();
  }

  @Test
  void aSerialThatWasLoweredByWrappingRoundStillGetsIxfr() {
    UsedSerials serials = UsedSerials.NONE;
    for (long day = 1; day <= 30; day++) {
      serials = serials.with(new Serial(2026110000L + 100 * day));
    }
    serials =
        serials
            .with(new Serial(2030010100L))
            .with(new Serial(4177493747L))
            .with(new Serial(2026120100L));
    assertThat(serials.wasReused(new Serial(2026120100L))).isFalse();
    assertThat(serials.with(new Serial(2026110700L)).wasReused(new Serial(2026110700L))).isTrue();
  }
}
