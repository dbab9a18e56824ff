package org.zoneferry.replication;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.loop.Futures;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneEditor;

/**
 * Keeps a zone's upkeep in proportion to its changes: once they add up to a share of the zone, it
 * folds them into a new base and a new snapshot in the background. It also prunes the history.
 */
final class Compactor {
  private static final Logger LOG = LoggerFactory.getLogger(Compactor.class);
  private static final int SHARE = 16;
  private static final int MIN_CHANGES = 16;
  private static final Duration PRUNE_DELAY = Duration.ofMillis(200);

  private final Replica replica;
  private int changes;
  private boolean pruneDue;

  /** While a fold runs, the publications since the version that is being folded. */
  private @Nullable List<Publication> meanwhile;

  Compactor(Replica replica) {
    this.replica = replica;
  }

  void restored(int changesSinceSnapshot) {
    changes = changesSinceSnapshot;
  }

  void published(Publication publication) {
    changes = publication.delta() == null ? 0 : changes + publication.version().changes();
    if (meanwhile != null) {
      meanwhile.add(publication);
    } else if (changes > Math.max(MIN_CHANGES, publication.zone().recordCount() / SHARE)) {
      fold(publication.zone(), publication.version().number());
    }
    if (publication.version().number() > 1) {
      prune();
    }
  }

  private void fold(Zone zone, long number) {
    Environment env = replica.env();
    meanwhile = new ArrayList<>();
    changes = 0;
    env.offLoop(zone::folded)
        .thenCompose(
            folded -> {
              replica.checkOpen();
              return env.onLoop(env.store().compact(folded, number))
                  .thenCompose(stored -> replica.tasks().add(() -> catchUp(folded)));
            })
        .whenComplete(
            (done, failure) -> {
              meanwhile = null;
              if (failure != null) {
                LOG.debug(
                    "{} was not compacted: {}", replica.name(), Futures.cause(failure).toString());
              }
            });
  }

  /** Applies what was published during the fold, and serves the result. */
  private CompletableFuture<Void> catchUp(Zone folded) {
    replica.checkOpen();
    prune();
    replica.env().observer().built(folded);
    List<Publication> missed = requireNonNull(meanwhile);
    meanwhile = null;
    if (missed.stream().anyMatch(publication -> publication.delta() == null)) {
      return completedFuture(null);
    }
    return replica
        .env()
        .compute(
            changes,
            () -> {
              ZoneEditor editor = new ZoneEditor(folded);
              for (Publication publication : missed) {
                editor.apply(requireNonNull(publication.delta()));
              }
              return editor.result();
            })
        .thenAccept(replica::replaceZone);
  }

  /** A little later, so that it does not compete with the change that is on its way downstream. */
  private void prune() {
    if (!pruneDue) {
      pruneDue = true;
      replica
          .env()
          .loop()
          .after(
              PRUNE_DELAY,
              () -> {
                pruneDue = false;
                ZoneSettings.History bounds = replica.config().settings().history();
                replica.env().store().prune(replica.name(), bounds.maxVersions(), bounds.maxSize());
              });
    }
  }
}
