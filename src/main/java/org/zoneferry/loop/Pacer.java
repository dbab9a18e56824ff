package org.zoneferry.loop;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntSupplier;

/** Lets tasks through at a steady rate, urgent ones first. */
public final class Pacer {
  private static final int TICKS_PER_SECOND = 50;

  private final ControlLoop loop;
  private final IntSupplier perSecond;
  private final Deque<Runnable> urgent = new ArrayDeque<>();
  private final Deque<Runnable> routine = new ArrayDeque<>();
  private int budget;
  private boolean ticking;

  public Pacer(ControlLoop loop, IntSupplier perSecond) {
    this.loop = loop;
    this.perSecond = perSecond;
  }

  void submit(Runnable task, boolean isUrgent) {
    (isUrgent ? urgent : routine).add(task);
    if (ticking) {
      release();
    } else {
      tick();
    }
  }

  private void tick() {
    ticking = !urgent.isEmpty() || !routine.isEmpty();
    if (ticking) {
      int rate = perSecond.getAsInt();
      budget = Math.max(1, rate / TICKS_PER_SECOND);
      loop.after(Duration.ofSeconds(budget).dividedBy(rate), this::tick);
      release();
    }
  }

  private void release() {
    while (budget > 0 && !(urgent.isEmpty() && routine.isEmpty())) {
      budget--;
      (urgent.isEmpty() ? routine : urgent).remove().run();
    }
  }
}
