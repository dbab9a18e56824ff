package org.zoneferry.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.loop.TaskQueue;
import org.zoneferry.replication.source.Trigger;
import org.zoneferry.replication.state.Outcome;

/** Makes tasks of the requests to check one zone's source, and folds bursts of them into one. */
final class CheckQueue {
  /** The pause after NOTIFYs that brought nothing, which bounds the checks a stream can cause. */
  private static final Duration FIRST_HOLD_OFF = Duration.ofMillis(125);

  private static final int MAX_HOLD_OFF_DOUBLINGS = 3;

  private final Parts parts;
  private final TaskQueue tasks;
  private final Function<Trigger, CompletableFuture<Outcome>> check;
  private @Nullable Waiting waiting;
  private int idleNotifies;
  private @Nullable CompletableFuture<Void> holdOff;

  /** The check that requests share until it starts. */
  private static final class Waiting {
    final CompletableFuture<Outcome> result = new CompletableFuture<>();
    Trigger trigger;
    boolean isTask;

    Waiting(Trigger trigger) {
      this.trigger = trigger;
    }
  }

  CheckQueue(Parts parts, TaskQueue tasks, Function<Trigger, CompletableFuture<Outcome>> check) {
    this.parts = parts;
    this.tasks = tasks;
    this.check = check;
  }

  /** Asks for a check after the present one. A command gets its own; other requests share one. */
  CompletableFuture<Outcome> request(Trigger trigger, ZoneSource source) {
    if (trigger instanceof Trigger.Command || trigger instanceof Trigger.Review) {
      return tasks.add(() -> check.apply(trigger));
    }
    boolean joins = waiting != null;
    Waiting shared = waiting != null ? waiting : new Waiting(trigger);
    waiting = shared;
    shared.trigger = trigger.isUrgent() ? trigger : shared.trigger;
    if (trigger.isUrgent() || !(source instanceof ZoneSource.Primaries primaries)) {
      begin();
    } else if (!joins) {
      parts.turnstile().enter(primaries, this::begin);
    }
    return shared.result;
  }

  boolean hasWaiting() {
    return waiting != null;
  }

  /** Makes the waiting check a task of the zone, unless an urgent request has done so already. */
  private CompletableFuture<?> begin() {
    Waiting shared = waiting;
    if (shared == null || shared.isTask) {
      return completedFuture(true);
    }
    shared.isTask = true;
    return tasks
        .add(() -> holdOff == null ? run(shared) : holdOff.thenCompose(over -> run(shared)))
        .thenAccept(shared.result::complete);
  }

  private CompletableFuture<Outcome> run(Waiting shared) {
    waiting = null;
    return check
        .apply(shared.trigger)
        .whenComplete((outcome, never) -> pace(shared.trigger, outcome));
  }

  private void pace(Trigger trigger, Outcome outcome) {
    if (outcome instanceof Outcome.Done) {
      idleNotifies = 0;
    } else if (trigger instanceof Trigger.Notified) {
      holdOff = parts.env().loop().delay(FIRST_HOLD_OFF.multipliedBy(1L << idleNotifies));
      idleNotifies = Math.min(idleNotifies + 1, MAX_HOLD_OFF_DOUBLINGS);
    }
  }
}
