package org.zoneferry.replication.downstream;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;
import org.zoneferry.loop.ControlLoop;

/** Waits for a zone's secondaries to serve a serial, on the evidence of fresh probes. */
public final class Convergence {
  private static final Duration TICK = Duration.ofMillis(20);
  private static final int TICKS_PER_PROBE = 10;

  /** A later serial will do too but, if {@code strict}, not one that is ahead of ours. */
  public record Goal(Serial serial, boolean strict, Duration timeout) {}

  /**
   * Where things stand when the wait ends.
   *
   * @param served the serial that this server itself has
   * @param behind the secondaries not seen with the serial
   */
  public record Result(
      Serial serial, @Nullable Serial served, int secondaries, List<SecondaryNote> behind) {
    public boolean converged() {
      return behind.isEmpty() && served != null && served.isAtLeast(serial);
    }
  }

  private final ControlLoop loop;
  private final Goal goal;
  private final Supplier<List<Secondary>> secondaries;
  private final Supplier<@Nullable Edition> served;
  private final CompletableFuture<Result> result;
  private final Map<Secondary, Long> probesAtStart = new HashMap<>();

  Convergence(
      ControlLoop loop,
      Goal goal,
      Supplier<List<Secondary>> secondaries,
      Supplier<@Nullable Edition> served,
      CompletableFuture<Result> result) {
    this.loop = loop;
    this.goal = goal;
    this.secondaries = secondaries;
    this.served = served;
    this.result = result;
    secondaries.get().forEach(secondary -> probesAtStart.put(secondary, secondary.goodProbes()));
  }

  void look(long tick) {
    List<Secondary> all = secondaries.get();
    List<Secondary> behind = all.stream().filter(secondary -> !hasCaughtUp(secondary)).toList();
    Edition edition = served.get();
    Serial ours = edition == null ? null : edition.serial();
    Result now =
        new Result(goal.serial, ours, all.size(), behind.stream().map(Secondary::note).toList());
    boolean timeIsUp = tick >= Math.max(goal.timeout.toMillis() / TICK.toMillis(), TICKS_PER_PROBE);
    if (result.isDone() || now.converged() || timeIsUp) {
      result.complete(now);
      return;
    }
    if (tick % TICKS_PER_PROBE == 0 && edition != null) {
      behind.forEach(Secondary::probeNow);
    }
    loop.after(TICK, () -> look(tick + 1));
  }

  private boolean hasCaughtUp(Secondary secondary) {
    SecondaryNote note = secondary.note();
    return secondary.goodProbes() > probesAtStart.getOrDefault(secondary, 0L)
        && requireNonNull(note.serial()).isAtLeast(goal.serial)
        && !(goal.strict && note.ahead());
  }
}
