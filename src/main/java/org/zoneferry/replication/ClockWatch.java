package org.zoneferry.replication;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.zoneferry.loop.ControlLoop;

/** Notices when the wall clock is set, by comparing it with elapsed time once a second. */
public final class ClockWatch {
  private static final Duration PERIOD = Duration.ofSeconds(1);
  private static final Duration SMALLEST_STEP = Duration.ofSeconds(2);

  private final ControlLoop loop;
  private final InstantSource clock;
  private final LongSupplier nanoTime;
  private final Consumer<Duration> stepped;

  private ClockWatch(
      ControlLoop loop, InstantSource clock, LongSupplier nanoTime, Consumer<Duration> stepped) {
    this.loop = loop;
    this.clock = clock;
    this.nanoTime = nanoTime;
    this.stepped = stepped;
  }

  /** {@code stepped} gets each step on the loop, negative if the clock went back. */
  public static void start(
      ControlLoop loop, InstantSource clock, LongSupplier nanoTime, Consumer<Duration> stepped) {
    ClockWatch watch = new ClockWatch(loop, clock, nanoTime, stepped);
    watch.compareWith(watch.origin());
  }

  private void compareWith(Instant before) {
    Instant now = origin();
    loop.after(PERIOD, () -> compareWith(now));
    Duration step = Duration.between(before, now);
    if (step.abs().compareTo(SMALLEST_STEP) >= 0) {
      stepped.accept(step);
    }
  }

  /** The wall time at which elapsed time was zero; only a step moves it. */
  private Instant origin() {
    return clock.instant().minusNanos(nanoTime.getAsLong());
  }
}
