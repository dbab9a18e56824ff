package org.zoneferry.replication;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;

/** Waits for a zone's secondaries to serve a serial, on the evidence of fresh probes. */
public final class Convergence {
  private static final Duration TICK = Duration.ofMillis(20);
  private static final int TICKS_PER_PROBE = 10;

  /**
   * Where things stand when the wait ends.
   *
   * @param served the serial that this server itself has
   * @param behind the secondaries not seen with the serial
   */
  public record Result(
      Serial serial, @Nullable Serial served, int secondaries, List<ZoneStatus.Secondary> behind) {
    public boolean converged() {
      return behind.isEmpty() && served != null && served.isAtLeast(serial);
    }
  }

  private final Replica replica;
  private final Serial serial;
  private final Map<Secondary, Long> probesAtStart = new HashMap<>();
  private final CompletableFuture<Result> result = new CompletableFuture<>();

  private Convergence(Replica replica, Serial serial) {
    this.replica = replica;
    this.serial = serial;
    replica
        .secondaries()
        .all()
        .forEach(secondary -> probesAtStart.put(secondary, secondary.goodProbes()));
  }

  static CompletableFuture<Result> await(
      Replica replica, @Nullable Serial wanted, Duration timeout) {
    Serial serial = wanted != null ? wanted : replica.status().serial();
    if (serial == null) {
      throw new NotFoundException(
          replica.name() + " has no version yet: name the serial to wait for");
    }
    Convergence wait = new Convergence(replica, serial);
    wait.look(0, timeout.dividedBy(TICK));
    return wait.result;
  }

  private void look(long tick, long lastTick) {
    List<Secondary> all = replica.secondaries().all();
    List<Secondary> behind = all.stream().filter(secondary -> !hasCaughtUp(secondary)).toList();
    Result now =
        new Result(
            serial,
            replica.status().serial(),
            all.size(),
            behind.stream().map(Secondary::status).toList());
    if (now.converged() || tick >= Math.max(lastTick, TICKS_PER_PROBE)) {
      result.complete(now);
      return;
    }
    if (tick % TICKS_PER_PROBE == 0 && replica.zone() != null) {
      behind.forEach(Secondary::probeNow);
    }
    replica.env().loop().after(TICK, () -> look(tick + 1, lastTick));
  }

  private boolean hasCaughtUp(Secondary secondary) {
    Serial theirs = secondary.status().serial();
    return secondary.goodProbes() > probesAtStart.getOrDefault(secondary, 0L)
        && theirs != null
        && theirs.isAtLeast(serial);
  }
}
