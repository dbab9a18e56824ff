package org.zoneferry.store;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/**
 * Durable state. A write's future completes only once it would survive a crash, and a failed write
 * changes nothing. Futures complete on the store's own threads, and fail with {@link
 * StoreException}.
 */
public interface Store {
  /** What is stored of a zone, if anything. */
  CompletableFuture<Optional<SavedZone>> restore(Name zone);

  CompletableFuture<Void> publish(Commit commit);

  /** Saves a change to the updates that leaves the records as they are. */
  CompletableFuture<Void> saveUpdates(Name zone, UpdateLog log);

  CompletableFuture<Void> saveState(Name zone, SavedState state);

  /** Stores a version whole, so that restoring need not replay the deltas before it. */
  CompletableFuture<Void> compact(Zone zone, long number);

  /** Drops the oldest versions past the bounds, but none that the newest is rebuilt from. */
  CompletableFuture<Void> prune(Name zone, int maxVersions, long maxOctets);

  /** The kept versions, oldest first. */
  CompletableFuture<List<Version>> history(Name zone);

  CompletableFuture<Zone> version(Name zone, long number);

  /** The newest kept version with a serial. */
  default CompletableFuture<Optional<Zone>> withSerial(Name zone, Serial serial) {
    return history(zone)
        .thenCompose(
            versions -> {
              int index = versions.stream().map(Version::serial).toList().lastIndexOf(serial);
              return index < 0
                  ? completedFuture(Optional.empty())
                  : version(zone, versions.get(index).number()).thenApply(Optional::of);
            });
  }

  /**
   * The deltas from a serial up to version {@code number}. It is empty unless they form one rising
   * chain, from the only version with that serial, of at most {@code maxRecords} changes that take
   * at most {@code maxHeap} octets as {@link #heapOf} counts.
   */
  CompletableFuture<List<Delta>> deltas(
      Name zone, Serial from, long number, int maxRecords, long maxHeap);

  /** About how much heap some records take as objects, given their length on the wire. */
  static long heapOf(long records, long octets) {
    return records * 112 + octets;
  }

  /** Keeps a candidate that a guard stopped, in place of any earlier one. */
  CompletableFuture<Void> hold(Zone candidate, Hold hold);

  CompletableFuture<Zone> held(Name zone);

  CompletableFuture<Void> dropHold(Name zone);

  /** The zones of which anything is stored. */
  CompletableFuture<Set<Name>> zones();

  /** The stored zones that came from catalog zones. */
  CompletableFuture<Map<Name, Ownership>> catalogMembers();

  /** The stored zones whose last good check was before a time. */
  CompletableFuture<List<Name>> uncheckedSince(Instant time);

  CompletableFuture<Void> remove(Name zone);

  /** Sets what to run when an empty database has taken the place of a damaged or lost one. */
  void onReset(Runnable action);
}
