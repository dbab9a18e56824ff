package org.zoneferry.replication;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.zoneferry.config.Limits;
import org.zoneferry.loop.ControlLoop;
import org.zoneferry.loop.Futures;
import org.zoneferry.net.PeerClient;
import org.zoneferry.store.Store;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;

/**
 * Everything outside the replication logic. A simulation supplies all of it.
 *
 * @param workers threads for work that is too long for the loop, or that reads files
 */
public record Environment(
    InstantSource clock,
    ControlLoop loop,
    Executor workers,
    Timers timers,
    Store store,
    PeerClient peers,
    Catalog catalog,
    RandomGenerator random,
    Supplier<Limits> limits,
    Observer observer) {

  /** Work on fewer records than this takes less time than handing it to a worker. */
  private static final int SMALL_WORK = 1000;

  /** Told of changes on the loop; it must not block. */
  public interface Observer {
    void stateChanged(ZoneStatus before, ZoneStatus after);

    /** A zone was read, received or folded whole, which leaves garbage of about its size. */
    void built(Zone zone);
  }

  Instant now() {
    return clock.instant();
  }

  SizeLimit sizeLimit() {
    return new SizeLimit(limits.get().zoneRecords(), limits.get().zoneSize());
  }

  /** The same outcome, delivered on the loop. */
  <T> CompletableFuture<T> onLoop(CompletableFuture<T> future) {
    return future.whenCompleteAsync((result, failure) -> {}, loop);
  }

  /** Computes on a worker, and delivers on the loop. */
  <T> CompletableFuture<T> offLoop(Callable<T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    workers.execute(() -> Futures.complete(result, work));
    return onLoop(result);
  }

  /** Computes here or on a worker, by the number of records involved. */
  <T> CompletableFuture<T> compute(long records, Callable<T> work) {
    return records < SMALL_WORK ? Futures.complete(new CompletableFuture<>(), work) : offLoop(work);
  }

  CompletableFuture<Void> delay(Duration time) {
    CompletableFuture<Void> elapsed = new CompletableFuture<>();
    loop.after(time, () -> elapsed.complete(null));
    return elapsed;
  }
}
