package org.zoneferry.simulation;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.zoneferry.loop.ControlLoop;

/** The control loop of one run of a process. Nothing that it planned happens after it has ended. */
final class Life implements ControlLoop {
  private final EventQueue queue;
  private final Runnable audit;
  private boolean ended;

  /** {@code audit} runs before and after every task, so no state goes unseen. */
  Life(EventQueue queue, Runnable audit) {
    this.queue = queue;
    this.audit = audit;
  }

  void end() {
    ended = true;
  }

  boolean hasEnded() {
    return ended;
  }

  @Override
  public void execute(Runnable task) {
    after(Duration.ZERO, task);
  }

  @Override
  public Cancellable after(Duration delay, Runnable task) {
    AtomicBoolean cancelled = new AtomicBoolean();
    queue.after(
        delay,
        () -> {
          if (!ended && !cancelled.get()) {
            audit.run();
            task.run();
            audit.run();
          }
        });
    return () -> cancelled.set(true);
  }
}
