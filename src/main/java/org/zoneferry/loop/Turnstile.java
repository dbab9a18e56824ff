package org.zoneferry.loop;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/**
 * Lets the routine checks of many zones begin a few at a time, so that a zone that waits costs a
 * place in a queue rather than all the objects of a check. Each set of primaries has its own lane.
 */
public final class Turnstile {
  /** Beyond those that a primary can work on, so that their versions share a commit. */
  static final int SPARE_TURNS = 128;

  /** If no check ends in this time, more begin: they must get to their other primaries too. */
  private static final Duration PATIENCE = Duration.ofMillis(50);

  private final ControlLoop loop;
  private final IntSupplier perPrimary;

  private final IdentityHashMap<Object, Lane> lanes = new IdentityHashMap<>();

  public Turnstile(ControlLoop loop, IntSupplier perPrimary) {
    this.loop = loop;
    this.perPrimary = perPrimary;
  }

  /**
   * Begins a check when its turn comes. The turn ends with the future. Lanes go by the identity of
   * {@code source}.
   */
  public void enter(Object source, Supplier<CompletableFuture<?>> check) {
    Lane lane = lanes.computeIfAbsent(source, Lane::new);
    lane.waiting.add(check);
    lane.advance();
  }

  private final class Lane {
    private final Object source;
    private final Deque<Supplier<CompletableFuture<?>>> waiting = new ArrayDeque<>(1);
    private int running;
    private int givenUpOn;
    private long ended;
    private boolean advancing;
    private boolean watched;

    Lane(Object source) {
      this.source = source;
    }

    private void advance() {
      if (advancing) {
        return; // a check has ended at once
      }
      advancing = true;
      int turns = perPrimary.getAsInt() + SPARE_TURNS;
      while (running - givenUpOn < turns && !waiting.isEmpty()) {
        running++;
        waiting.remove().get().whenComplete((outcome, failure) -> end());
      }
      advancing = false;
      if (running == 0) {
        lanes.remove(source, this);
      } else if (!waiting.isEmpty() && !watched) {
        watch();
      }
    }

    private void end() {
      running--;
      ended++;
      givenUpOn = Math.max(0, givenUpOn - 1);
      advance();
    }

    private void watch() {
      watched = true;
      long endedBefore = ended;
      loop.after(
          PATIENCE,
          () -> {
            watched = false;
            givenUpOn = ended == endedBefore ? running : givenUpOn;
            advance();
          });
    }
  }
}
