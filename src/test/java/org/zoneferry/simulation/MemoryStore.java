package org.zoneferry.simulation;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.store.Hold;
import org.zoneferry.store.Ownership;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.SavedZone;
import org.zoneferry.store.Store;
import org.zoneferry.store.Version;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/**
 * The disk of one host, for one zone. Requests take effect in order after a delay, and are
 * acknowledged later still, so a crash can lose a commit or only its acknowledgement.
 */
final class MemoryStore implements Store {
  private final World world;
  private final List<Row> rows = new ArrayList<>();
  private SavedState state;
  private Life life;
  private long busyUntil;
  private int uncommitted;

  private record Row(Version version, Zone zone, Delta delta) {}

  MemoryStore(World world) {
    this.world = world;
  }

  void stall(Duration time) {
    busyUntil = world.queue.now() + time.toNanos();
  }

  void openFor(Life newLife) {
    life = newLife;
    busyUntil = 0;
    for (; uncommitted > 0; uncommitted--) {
      world.count(World.Figure.LOST_COMMITS);
    }
  }

  /** The serial of the newest durable version; null if there is none. */
  Serial serial() {
    return rows.isEmpty() ? null : newest().version.serial();
  }

  @Override
  public CompletableFuture<Optional<SavedZone>> restore(Name zone) {
    return inTurn(
        () ->
            Optional.ofNullable(state)
                .map(
                    saved ->
                        new SavedZone(
                            saved,
                            null,
                            rows.isEmpty()
                                ? new SavedZone.Absent()
                                : new SavedZone.Intact(newest().version, newest().zone, 0))));
  }

  @Override
  public CompletableFuture<Void> publish(
      Zone zone, Version version, Delta delta, SavedState saved) {
    return commit(
        () -> {
          if (!rows.isEmpty() && version.number() != newest().version.number() + 1) {
            throw new AssertionError(version + " does not follow " + newest().version);
          }
          // As on a real disk, a version that has a delta is only what that delta makes of the
          // last.
          rows.add(
              new Row(
                  version, delta == null ? zone : ZoneRecords.apply(newest().zone, delta), delta));
          state = saved;
        });
  }

  @Override
  public CompletableFuture<Void> saveState(Name zone, SavedState saved) {
    return commit(() -> state = saved);
  }

  @Override
  public CompletableFuture<Void> compact(Zone zone, long number) {
    return commit(
        () -> {
          world.count(World.Figure.FOLDS);
          rows.replaceAll(
              row -> row.version.number() == number ? new Row(row.version, zone, row.delta) : row);
        });
  }

  @Override
  public CompletableFuture<Void> prune(Name zone, int maxVersions, long maxOctets) {
    return commit(() -> rows.subList(0, Math.max(0, rows.size() - maxVersions)).clear());
  }

  @Override
  public CompletableFuture<List<Delta>> deltas(
      Name zone, Serial from, long number, int maxRecords, long maxHeap) {
    return inTurn(
        () -> {
          List<Row> starts =
              rows.stream().filter(row -> row.version.serial().equals(from)).toList();
          if (starts.size() != 1) {
            return List.of();
          }
          List<Row> steps =
              rows.stream()
                  .skip(rows.indexOf(starts.get(0)) + 1L)
                  .filter(row -> row.version.number() <= number)
                  .toList();
          boolean usable =
              steps.stream()
                      .allMatch(
                          row -> row.delta != null && row.delta.to().isNewerThan(row.delta.from()))
                  && steps.stream().mapToInt(row -> row.version.changes()).sum() <= maxRecords;
          return usable ? steps.stream().map(Row::delta).toList() : List.of();
        });
  }

  @Override
  public CompletableFuture<Set<Name>> zones() {
    return inTurn(() -> state == null ? Set.of() : Set.of(World.ZONE));
  }

  @Override
  public CompletableFuture<Map<Name, Ownership>> catalogMembers() {
    return inTurn(Map::of);
  }

  @Override
  public CompletableFuture<List<Name>> uncheckedSince(Instant time) {
    return inTurn(List::of);
  }

  @Override
  public void onReset(Runnable action) {
    // This disk is never damaged.
  }

  @Override
  public CompletableFuture<List<Version>> history(Name zone) {
    return unexpected("history");
  }

  @Override
  public CompletableFuture<Zone> version(Name zone, long number) {
    return unexpected("version");
  }

  @Override
  public CompletableFuture<Void> hold(Zone candidate, Hold hold) {
    return unexpected("hold");
  }

  @Override
  public CompletableFuture<Zone> held(Name zone) {
    return unexpected("held");
  }

  @Override
  public CompletableFuture<Void> dropHold(Name zone) {
    return unexpected("dropHold");
  }

  @Override
  public CompletableFuture<Void> remove(Name zone) {
    return unexpected("remove");
  }

  private Row newest() {
    return rows.get(rows.size() - 1);
  }

  private <T> CompletableFuture<T> unexpected(String request) {
    return inTurn(
        () -> {
          throw new AssertionError("with no guards and no operator, nothing may call " + request);
        });
  }

  private CompletableFuture<Void> commit(Runnable change) {
    uncommitted++;
    return inTurn(
        () -> {
          uncommitted--;
          change.run();
          return null;
        });
  }

  private <T> CompletableFuture<T> inTurn(Supplier<T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    long now = world.queue.now();
    long effect = Math.max(busyUntil, now + world.latency().toNanos());
    busyUntil = effect + world.upTo(20).toNanos();
    Duration toAcknowledge = Duration.ofNanos(busyUntil - effect);
    life.after(
        Duration.ofNanos(effect - now),
        () -> {
          T value = work.get();
          life.after(toAcknowledge, () -> result.complete(value));
        });
    return result;
  }
}
