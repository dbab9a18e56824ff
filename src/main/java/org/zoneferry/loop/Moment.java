package org.zoneferry.loop;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * One look at the clocks. Deadlines are kept in steady time, which is the wall clock at start-up
 * plus the time elapsed, so setting the clock moves none of them.
 *
 * @param skew how far the wall clock is ahead of steady time, as of its last step
 * @param steps the steps of the wall clock that were not undone, oldest first
 */
public record Moment(Instant steady, Instant wall, Duration skew, List<Step> steps) {
  /** A glitch of the clock is over, and a real step has been believed, after this. */
  private static final Duration TO_SETTLE = Duration.ofMinutes(10);

  /** The wall clock was set; {@code size} is negative if it went back. */
  public record Step(Instant at, Duration size) {}

  /** A steady time as it is shown and stored. */
  public Instant shown(Instant time) {
    return time.plus(skew);
  }

  /** The wall time without recent leaps, for what cannot be taken back if a leap is undone. */
  public Instant settled() {
    return shown(steady).minus(leapSince(steady.minus(TO_SETTLE)));
  }

  /** The steady time at which {@link #settled} will read this. */
  public Instant steadyWhenSettled(Instant time) {
    return steady.plus(Duration.between(settled(), time));
  }

  /** What the wall clock will read at a steady time, to the millisecond. */
  public Instant alarmFor(Instant time) {
    return wall.plus(Duration.between(steady, time)).plusMillis(1);
  }

  /**
   * How far the wall clock has leapt ahead since a steady time. So much time may really have
   * passed, as in a suspended machine.
   */
  public Duration leapSince(Instant time) {
    Duration leap = Duration.ZERO;
    for (Step step : steps) {
      leap = step.at.isAfter(time) ? leap.plus(step.size) : leap;
      leap = leap.isNegative() ? Duration.ZERO : leap;
    }
    return leap;
  }
}
