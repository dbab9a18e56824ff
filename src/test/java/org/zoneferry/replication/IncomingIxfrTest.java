package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Dig.lines;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.Rcode;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.SecondaryTest;

class IncomingIxfrTest extends SecondaryTest {
  @Test
  void theNewestSoaMayOpenTheLastAdditionsAndAnAdditionJoinsItsRrset() throws IOException {
    startAtSerialOne();
    List<String> records =
        List.of(
            soa(3),
            soa(1),
            soa(2),
            "tmp A 192.0.2.9",
            soa(2),
            "tmp A 192.0.2.9",
            soa(3),
            NEW,
            "x.example.org. A 192.0.2.66",
            soa(3));
    primary.offer(3, records.stream().map(List::of).toList());
    secondary.must("refresh", ZONE);
    assertThat(lastTransfer()).isEqualTo("IXFR");
    assertThat(secondary.dig.answers(WWW, "A")).containsExactly("192.0.2.1", "192.0.2.2");
    assertThat(secondary.dig.rcode("tmp." + ZONE, "A")).isEqualTo("NXDOMAIN");
    primary.stop();
    assertThat(lines(secondary.restart().dig.axfr(ZONE, null))).hasSize(4);
  }

  @Test
  void anIxfrAnsweredWithTheWholeZoneLeavesOneSoaAndADeltaForDownstream() throws IOException {
    startAtSerialOne();
    primary.publish(2, NEW);
    secondary.must("refresh", ZONE);
    assertThat(primary.asked).containsExactly("AXFR", "SOA", "IXFR");
    assertThat(lastTransfer()).isEqualTo("AXFR");
    assertThat(secondary.dig.answers(ZONE, "SOA")).hasSize(1);
    assertThat(secondary.dig.ixfr(ZONE, 1, null).getIXFR()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"stranger", "gap", "wrong start", "cut", "invalid", "NOTIMP", "REFUSED"})
  void aUselessIxfrIsDiscardedWholeAndAxfrFollowsAtOnce(String fault) throws IOException {
    startAtSerialOne();
    primary.publish(5, NEW);
    String leak = "leak A 192.0.2.66";
    switch (fault) {
      case "stranger" -> ixfr(List.of(soa(5), soa(1), "www A 192.0.2.77", soa(5), leak, soa(5)));
      case "gap" -> ixfr(List.of(soa(5), soa(1), soa(2), leak, soa(3), soa(5), soa(5)));
      case "wrong start" -> ixfr(List.of(soa(5), soa(4), soa(5), leak, soa(5)));
      case "cut" -> ixfr(List.of(soa(5), soa(1), soa(5), leak), ScriptedPrimary.HANG_UP);
      case "invalid" -> ixfr(List.of(soa(5), soa(1), soa(5), leak, "www CNAME leak", soa(5)));
      default -> primary.reject("IXFR", Rcode.value(fault));
    }
    sendNotify();
    secondary.dig.awaitSerial(ZONE, 5);
    assertThat(primary.asked).containsExactly("AXFR", "IXFR", "AXFR");
    assertThat(lines(secondary.dig.axfr(ZONE, null))).hasSize(3).contains(WWW + " A 192.0.2.2");
  }

  @Test
  void manyChangesFoldAndStillRestoreExactly() throws IOException {
    startAtSerialOne("", "history: {max-versions: 10}");
    for (int serial = 2; serial <= 60; serial++) {
      primary.offer(
          serial,
          List.of(
              List.of(
                  soa(serial),
                  soa(serial - 1),
                  soa(serial),
                  "h" + serial + " A 192.0.2.1",
                  soa(serial))));
      assertThat(secondary.post("/v1/refresh?zone=" + ZONE).body()).contains("IXFR");
    }
    eventually(
        () ->
            assertThat(secondary.cli("history", ZONE, "--json").json().path("versions").size())
                .isBetween(10, 20));
    String served = secondary.must("dump", ZONE);
    primary.stop();
    assertThat(secondary.restart().must("dump", ZONE)).isEqualTo(served).hasLineCount(62);
    assertThat(secondary.dig.ixfr(ZONE, 55, null).getIXFR()).hasSize(5);
    assertThat(secondary.dig.ixfr(ZONE, 2, null).isAXFR()).isTrue();
  }

  private void ixfr(Object... steps) {
    primary.on("IXFR", query -> List.of(steps));
  }

  private String soa(long serial) {
    return primary.soa(serial);
  }
}
