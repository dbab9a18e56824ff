package org.zoneferry.loop;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells the time, for any thread. Every look compares the wall clock with elapsed time, so no
 * reading of a wrong clock goes unnoticed, however short the glitch.
 */
public final class SteadyClock {
  private static final Logger LOG = LoggerFactory.getLogger(SteadyClock.class);
  private static final Duration PERIOD = Duration.ofSeconds(1);
  private static final Duration SMALLEST_STEP = Duration.ofSeconds(1);
  private static final int MAX_STEPS = 32;

  private final InstantSource wall;
  private final LongSupplier nanoTime;
  private final Instant origin;
  private final ControlLoop loop;
  private final Runnable stepped;
  private volatile Duration skew = Duration.ZERO;
  private volatile boolean wasSet;
  private List<Moment.Step> steps = List.of();

  /** {@code stepped} runs on the loop after each step of the wall clock. */
  public SteadyClock(
      InstantSource wall, LongSupplier nanoTime, ControlLoop loop, Runnable stepped) {
    this.wall = wall;
    this.nanoTime = nanoTime;
    this.loop = loop;
    this.stepped = stepped;
    origin = wall.instant().minusNanos(nanoTime.getAsLong());
  }

  /** Looks once a second from now on, so that an idle server notices a step too. */
  public void watch() {
    now();
    loop.after(PERIOD, this::watch);
  }

  public Instant steady() {
    return origin.plusNanos(nanoTime.getAsLong());
  }

  /** The wall clock as of its last noticed step, which agrees with {@link Moment#shown} times. */
  public InstantSource shown() {
    return new InstantSource() {
      @Override
      public Instant instant() {
        return steady().plus(skew);
      }

      @Override
      public long millis() { // for the query path, which allocates nothing
        return origin.toEpochMilli() + nanoTime.getAsLong() / 1_000_000 + skew.toMillis();
      }
    };
  }

  public synchronized Moment now() {
    Instant steady = steady();
    Instant reading = wall.instant();
    Duration step = Duration.between(steady, reading).minus(skew);
    if (isStep(step)) {
      LOG.warn("the clock moved by {} s; all zones are checked again", step.toSeconds());
      skew = skew.plus(step);
      wasSet = true;
      steps = stepsWith(new Moment.Step(steady, step));
      loop.execute(stepped);
    }
    return new Moment(steady, reading, skew, steps);
  }

  /** Whether a step was ever noticed, even one that was undone. */
  public boolean wasSet() {
    return wasSet;
  }

  /** Steps that cancel out are forgotten together. */
  private List<Moment.Step> stepsWith(Moment.Step last) {
    Duration sum = last.size();
    for (int first = steps.size() - 1; first >= 0; first--) {
      sum = sum.plus(steps.get(first).size());
      if (!isStep(sum)) {
        return List.copyOf(steps.subList(0, first));
      }
    }
    List<Moment.Step> all = new ArrayList<>(steps);
    all.add(last);
    if (all.size() > MAX_STEPS) {
      Duration oldest = all.remove(0).size();
      all.set(0, new Moment.Step(all.get(0).at(), all.get(0).size().plus(oldest)));
    }
    return List.copyOf(all);
  }

  private static boolean isStep(Duration difference) {
    return difference.abs().compareTo(SMALLEST_STEP) >= 0;
  }
}
