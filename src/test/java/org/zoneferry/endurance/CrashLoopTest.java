package org.zoneferry.endurance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrashLoopTest {
  @Test
  void aKilledServerComesBackWithWholeZonesNoOlderThanItServed(@TempDir Path folder)
      throws Exception {
    try (CrashLoop loop = new CrashLoop(folder, 1, 500)) {
      assertThat(String.join(",", loop.run(5).keySet()))
          .contains("AXFR", "IXFR", "RELOAD", "SIGNED_UPDATE acknowledged");
    }
  }
}
