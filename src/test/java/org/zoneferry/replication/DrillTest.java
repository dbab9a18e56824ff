package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.zoneferry.dns.Type;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.zone.Zone;

class DrillTest extends SecondaryTest {
  @Test
  void everyChangeOfTheDrillIsPublished() throws Exception {
    Zone last = Drill.run(40, () -> false);
    assertThat(last.serial().value()).isEqualTo(40);
    assertThat(last.records(last.origin().child("host40"), Type.A)).hasSize(1);
  }

  @Test
  void aServersDrillLeavesNoTrace() throws IOException {
    primary.publish(1, OLD).start();
    secondary.configure(following("log: {level: debug}", "")).spawn();
    eventually(() -> assertThat(secondary.log()).contains("the warm-up is done"));

    assertThat(secondary.log()).doesNotContain("drill", "WARN");
    assertThat(secondary.cli("status", "--json").json().path("zones")).hasSize(1);
    assertThat(secondary.get("/metrics").body())
        .contains("zoneferry_transfers_total{direction=\"in\",type=\"IXFR\"} 0");
    assertThat(primary.count("IXFR")).isZero();
  }
}
