package org.zoneferry.loop;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.zoneferry.config.Peer;
import org.zoneferry.config.ZoneSource;

class TurnstileTest {
  private static final int PER_PRIMARY = 2;
  private static final int TURNS = PER_PRIMARY + Turnstile.SPARE_TURNS;
  private static final ZoneSource.Primaries ONE = source("one.test");
  private static final ZoneSource.Primaries OTHER = source("other.test");

  private final Deque<Runnable> timers = new ArrayDeque<>();
  private final List<CompletableFuture<Void>> begun = new ArrayList<>();
  private final Turnstile turnstile =
      new Turnstile(
          new ControlLoop() {
            @Override
            public void execute(Runnable task) {
              task.run();
            }

            @Override
            public Cancellable after(Duration delay, Runnable task) {
              timers.add(task);
              return () -> timers.remove(task);
            }
          },
          () -> PER_PRIMARY);

  @Test
  void eachCheckThatEndsOrFailsLetsOneMoreBegin() {
    enter(ONE, 1000);
    assertThat(begun).hasSize(TURNS);
    begun.get(0).complete(null);
    begun.get(1).completeExceptionally(new IOException());
    timers.remove().run();
    assertThat(begun).hasSize(TURNS + 2);
  }

  @Test
  void aSilentPrimaryDoesNotKeepZonesFromTheirChecks() {
    enter(ONE, 1000);
    while (!timers.isEmpty()) {
      timers.remove().run();
    }
    assertThat(begun).hasSize(1000);
  }

  @Test
  void aBusyPrimaryDelaysNoOther() {
    enter(ONE, 1000);
    enter(OTHER, 1);
    assertThat(begun).hasSize(TURNS + 1);
  }

  @Test
  void manyChecksThatEndAtOnceNeedNoDeepStack() {
    enter(ONE, TURNS);
    AtomicInteger ended = new AtomicInteger();
    for (int i = 0; i < 100_000; i++) {
      turnstile.enter(ONE, () -> completedFuture(ended.incrementAndGet()));
    }
    begun.get(0).complete(null);
    assertThat(ended).hasValue(100_000);
  }

  private void enter(ZoneSource.Primaries source, int checks) {
    for (int i = 0; i < checks; i++) {
      turnstile.enter(
          source,
          () -> {
            CompletableFuture<Void> check = new CompletableFuture<>();
            begun.add(check);
            return check;
          });
    }
  }

  private static ZoneSource.Primaries source(String host) {
    return new ZoneSource.Primaries(List.of(new Peer(host, 53)));
  }
}
