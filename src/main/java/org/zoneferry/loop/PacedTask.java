package org.zoneferry.loop;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A recurring piece of work that waits its turn at a {@link Pacer}. However often it is asked for,
 * it is queued at most once in each lane, which bounds the queues.
 */
public final class PacedTask {
  private enum State {
    IDLE,
    QUEUED,
    RUNNING,
    STOPPED
  }

  private final ControlLoop loop;
  private final Pacer pacer;
  private final Supplier<CompletableFuture<?>> work;
  private State state = State.IDLE;
  private ControlLoop.@Nullable Cancellable timer;
  private boolean inUrgentLane;
  private boolean inRoutineLane;
  private boolean again;

  public PacedTask(ControlLoop loop, Pacer pacer, Supplier<CompletableFuture<?>> work) {
    this.loop = loop;
    this.pacer = pacer;
    this.work = work;
  }

  /** Replaces any earlier plan. */
  public void runIn(Duration delay, boolean urgent) {
    cancelTimer();
    if (state != State.STOPPED) {
      timer = loop.after(delay, () -> runNow(urgent));
    }
  }

  public void runNow(boolean urgent) {
    cancelTimer();
    again |= state == State.RUNNING;
    if (state == State.RUNNING || state == State.STOPPED) {
      return;
    }
    state = State.QUEUED;
    if (!(urgent ? inUrgentLane : inRoutineLane)) {
      setInLane(urgent, true);
      pacer.submit(() -> takeTurn(urgent), urgent);
    }
  }

  public void stop() {
    cancelTimer();
    state = State.STOPPED;
  }

  private void takeTurn(boolean urgent) {
    setInLane(urgent, false);
    if (state != State.QUEUED) {
      return;
    }
    state = State.RUNNING;
    again = false;
    work.get()
        .whenComplete(
            (result, failure) -> {
              if (state == State.RUNNING) {
                state = State.IDLE;
                if (again) {
                  runNow(true);
                }
              }
            });
  }

  private void setInLane(boolean urgent, boolean queued) {
    if (urgent) {
      inUrgentLane = queued;
    } else {
      inRoutineLane = queued;
    }
  }

  private void cancelTimer() {
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
  }
}
