package org.zoneferry.net.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TimeSliceTest {
  private static final Path THREAD = Path.of("/proc/thread-self");

  @Test
  void theTurnShortensAndTheNicenessStays() throws Exception {
    assumeTrue(BatchSocket.suitsThisSystem() && Files.exists(THREAD.resolve("sched")));
    String id = THREAD.toRealPath().getFileName().toString();
    assertThat(new ProcessBuilder("renice", "-n", "19", "-p", id).start().waitFor()).isZero();

    TimeSlice.shorten();

    Map<String, String> scheduling = scheduling();
    assertThat(scheduling).containsEntry("prio", "139");
    if (kernelTakesTheRequest() && scheduling.containsKey("se.slice")) {
      assertThat(scheduling).containsEntry("se.slice", "100000");
    }
  }

  private static boolean kernelTakesTheRequest() {
    String[] version = System.getProperty("os.version").split("\\D+", 3);
    return Integer.parseInt(version[0]) * 100 + Integer.parseInt(version[1]) >= 612;
  }

  private static Map<String, String> scheduling() throws IOException {
    Map<String, String> fields = new HashMap<>();
    for (String line : Files.readAllLines(THREAD.resolve("sched"))) {
      String[] parts = line.split(" *: *", 2);
      fields.put(parts[0], parts[parts.length - 1]);
    }
    return fields;
  }
}
