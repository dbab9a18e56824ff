package org.zoneferry.store;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.dns.Name;
import org.zoneferry.loop.Futures;
import org.zoneferry.loop.Workers;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneEditor;

/**
 * Keeps a zone's upkeep in proportion to its changes: once they add up to a share of the zone, it
 * folds them into a new base and a new snapshot in the background. It also prunes the history.
 */
public final class Compactor {
  private static final Logger LOG = LoggerFactory.getLogger(Compactor.class);
  private static final int SHARE = 16;
  private static final int MIN_CHANGES = 16;

  /** So that pruning does not compete with the change that is on its way downstream. */
  private static final Duration PRUNE_DELAY = Duration.ofMillis(200);

  private final Store store;
  private final Workers workers;
  private int changes;
  private boolean pruneDue;

  /** While a fold runs, the deltas since the version that is being folded. */
  private @Nullable List<Optional<Delta>> meanwhile;

  /** How many versions are kept, and in how many octets. */
  public record Bounds(int maxVersions, long maxSize) {}

  /** {@code changes} counts the records in the deltas since the last snapshot. */
  public Compactor(Store store, Workers workers, int changes) {
    this.store = store;
    this.workers = workers;
    this.changes = changes;
  }

  /**
   * Takes note of a version. If it is time to fold, the future gives what {@link #catchUp} takes.
   */
  public CompletableFuture<Optional<Zone>> published(Commit published, Bounds bounds) {
    Zone zone = published.zone();
    Version version = published.version();
    changes = published.delta() == null ? 0 : changes + version.changes();
    if (version.number() > 1) {
      prune(zone.origin(), bounds);
    }
    if (meanwhile != null) {
      meanwhile.add(Optional.ofNullable(published.delta()));
    }
    if (meanwhile != null || changes <= Math.max(MIN_CHANGES, zone.recordCount() / SHARE)) {
      return completedFuture(Optional.empty());
    }
    meanwhile = new ArrayList<>();
    changes = 0;
    return workers
        .offLoop(zone::folded)
        .thenCompose(
            folded ->
                workers
                    .onLoop(store.compact(folded, version.number()))
                    .thenApply(stored -> Optional.of(folded)))
        .exceptionally(
            failure -> {
              LOG.debug(
                  "{} was not compacted: {}", zone.origin(), Futures.cause(failure).toString());
              meanwhile = null;
              return Optional.empty();
            });
  }

  /** The newest version on the folded base. Nothing may be published until the future completes. */
  public CompletableFuture<Zone> catchUp(Zone folded, Zone served, Bounds bounds) {
    prune(folded.origin(), bounds);
    List<Optional<Delta>> missed = requireNonNull(meanwhile);
    meanwhile = null;
    if (missed.stream().anyMatch(Optional::isEmpty)) {
      return completedFuture(served);
    }
    return workers.compute(
        changes,
        () -> {
          ZoneEditor editor = new ZoneEditor(folded);
          for (Optional<Delta> delta : missed) {
            editor.apply(delta.orElseThrow());
          }
          return editor.result();
        });
  }

  private void prune(Name zone, Bounds bounds) {
    if (!pruneDue) {
      pruneDue = true;
      workers
          .loop()
          .delay(PRUNE_DELAY)
          .thenRun(
              () -> {
                pruneDue = false;
                store.prune(zone, bounds.maxVersions(), bounds.maxSize());
              });
    }
  }
}
