package org.zoneferry.simulation;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.store.Commit;
import org.zoneferry.store.Hold;
import org.zoneferry.store.Ownership;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.SavedZone;
import org.zoneferry.store.Store;
import org.zoneferry.store.UpdateLog;
import org.zoneferry.store.Version;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/**
 * The disk of one host. Requests take effect in order after a delay, and are acknowledged later
 * still, so a crash can lose a commit or only its acknowledgement.
 */
final class MemoryStore implements Store {
  private final World world;
  private final Runnable zoneDeleted;
  private final Map<Name, List<Row>> histories = new HashMap<>();
  private final Map<Name, SavedState> states = new HashMap<>();
  private final List<byte[]> updates = new ArrayList<>();
  private Life life;
  private long busyUntil;
  private int uncommitted;

  private record Row(Version version, Zone zone, Delta delta) {}

  MemoryStore(World world, Runnable zoneDeleted) {
    this.zoneDeleted = zoneDeleted;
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
  Serial serial(Name zone) {
    return rows(zone).isEmpty() ? null : newest(zone).version.serial();
  }

  @Override
  public CompletableFuture<Optional<SavedZone>> restore(Name zone) {
    return inTurn(
        () ->
            Optional.ofNullable(states.get(zone))
                .map(
                    saved ->
                        new SavedZone(
                            saved, null, new UpdateLog(true, List.copyOf(updates)), copyOf(zone))));
  }

  @Override
  public CompletableFuture<Void> publish(Commit commit) {
    Zone zone = commit.zone();
    Version version = commit.version();
    Delta delta = commit.delta();
    Name name = zone.origin();
    return commit(
        () -> {
          if (!rows(name).isEmpty() && version.number() != newest(name).version.number() + 1) {
            throw new AssertionError(version + " does not follow " + newest(name).version);
          }
          // As on a real disk, a version with a delta is only what that makes of the last.
          Zone stored = delta == null ? zone : ZoneRecords.apply(newest(name).zone, delta);
          rows(name).add(new Row(version, stored, delta));
          states.put(name, commit.state());
          if (commit.updates() != null) {
            log(commit.updates());
          }
        });
  }

  @Override
  public CompletableFuture<Void> saveUpdates(Name zone, UpdateLog log) {
    return commit(() -> log(log));
  }

  @Override
  public CompletableFuture<Void> saveState(Name zone, SavedState saved) {
    return commit(() -> states.put(zone, saved));
  }

  @Override
  public CompletableFuture<Void> compact(Zone zone, long number) {
    return commit(
        () -> {
          world.count(World.Figure.FOLDS);
          rows(zone.origin())
              .replaceAll(
                  row ->
                      row.version.number() == number ? new Row(row.version, zone, row.delta) : row);
        });
  }

  @Override
  public CompletableFuture<Void> prune(Name zone, int maxVersions, long maxOctets) {
    return commit(
        () -> rows(zone).subList(0, Math.max(0, rows(zone).size() - maxVersions)).clear());
  }

  @Override
  public CompletableFuture<List<Delta>> deltas(
      Name zone, Serial from, long number, int maxRecords, long maxHeap) {
    return inTurn(
        () -> {
          List<Row> rows = rows(zone);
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
    return inTurn(() -> Set.copyOf(states.keySet()));
  }

  @Override
  public CompletableFuture<Map<Name, Ownership>> catalogMembers() {
    return inTurn(
        () -> {
          SavedState state = states.get(World.ZONE);
          return state == null || state.owner() == null
              ? Map.of()
              : Map.of(World.ZONE, state.owner());
        });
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
    return commit(
        () -> {
          zoneDeleted.run();
          histories.remove(zone);
          states.remove(zone);
        });
  }

  private void log(UpdateLog piece) {
    if (piece.whole()) {
      updates.clear();
    }
    updates.addAll(piece.parts());
  }

  private List<Row> rows(Name zone) {
    return histories.computeIfAbsent(zone, first -> new ArrayList<>());
  }

  private Row newest(Name zone) {
    return rows(zone).get(rows(zone).size() - 1);
  }

  private SavedZone.Copy copyOf(Name zone) {
    return rows(zone).isEmpty()
        ? new SavedZone.Absent()
        : new SavedZone.Intact(newest(zone).version, newest(zone).zone, 0);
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
