package org.zoneferry.testing;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.Callable;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;

/** Awaits a condition, looking often and giving up late. */
public final class Eventually {
  private Eventually() {}

  public static void eventually(ThrowingRunnable assertion) {
    patiently().untilAsserted(assertion);
  }

  /** Asserts that something stays true for a while. */
  public static void throughout(Duration time, Callable<Boolean> condition) {
    patiently().during(time).failFast(() -> !condition.call()).until(condition);
  }

  private static ConditionFactory patiently() {
    return await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(15))
        .atMost(Duration.ofSeconds(30));
  }
}
