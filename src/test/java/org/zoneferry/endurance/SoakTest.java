package org.zoneferry.endurance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class SoakTest {
  @Test
  @EnabledOnOs(OS.LINUX)
  void everyAnswerIsRightThroughChangesAndReloadsAndEveryGaugeCanBeRead(@TempDir Path folder)
      throws IOException {
    try (Soak soak = new Soak(folder, 1)) {
      soak.start();
      for (int round = 0; round < 20; round++) {
        soak.round();
      }
      for (Gauge gauge : Gauge.values()) {
        long reading = gauge.read(soak.secondary);
        assertThat(reading > 0 || gauge == Gauge.WAL_KIB).as("%s is %d", gauge, reading).isTrue();
      }
    }
  }

  @Test
  void steadyGrowthIsToldFromWarmingUp() {
    assertThat(Soak.hasLevelledOff(Gauge.DESCRIPTORS, LongStream.range(30, 50).boxed().toList()))
        .isFalse();
    assertThat(
            Soak.hasLevelledOff(
                Gauge.DESCRIPTORS,
                LongStream.range(0, 20).map(i -> Math.min(10 * i, 40)).boxed().toList()))
        .isTrue();
  }
}
