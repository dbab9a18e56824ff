package org.zoneferry.net;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A time-out on an event loop that is cheap to push back: most moves schedule nothing. */
public final class Deadline {
  private final EventLoop loop;
  private final Runnable action;
  private @Nullable ScheduledFuture<?> timer;
  private long timerDue;
  private long due;
  private boolean cancelled;

  public Deadline(EventLoop loop, Runnable action) {
    this.loop = loop;
    this.action = action;
  }

  public void set(Duration fromNow) {
    due = System.nanoTime() + fromNow.toNanos();
    if (!cancelled && (timer == null || due - timerDue < 0)) {
      schedule();
    }
  }

  /** Stops it for good. */
  public void cancel() {
    cancelled = true;
    if (timer != null) {
      timer.cancel(false);
    }
  }

  private void schedule() {
    if (timer != null) {
      timer.cancel(false);
    }
    timerDue = due;
    timer = loop.schedule(this::fire, due - System.nanoTime(), TimeUnit.NANOSECONDS);
  }

  private void fire() {
    timer = null;
    if (due - System.nanoTime() > 0) {
      schedule();
    } else {
      action.run();
    }
  }
}
