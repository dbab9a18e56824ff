package org.zoneferry.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.zoneferry.store.Ownership;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.SavedZone;
import org.zoneferry.store.Version;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Zone;

/**
 * Moves a zone between a replica and the store as a whole: at start, and after the store was lost.
 */
final class Restoration {
  private Restoration() {}

  static CompletableFuture<Void> run(Replica replica) {
    Environment env = replica.env();
    return env.onLoop(env.store().restore(replica.name()))
        .thenCompose(
            found -> {
              replica.checkOpen();
              if (found.isPresent()
                  && isOfAnotherMember(found.get().state(), replica.saved().owner())) {
                return env.onLoop(env.store().remove(replica.name()))
                    .thenRun(
                        () -> {
                          replica.restore(SavedState.BLANK, null, null);
                          replica.changed();
                        });
              }
              return adopt(
                  replica,
                  found.orElse(new SavedZone(SavedState.BLANK, null, new SavedZone.Absent())));
            });
  }

  /** Writes what is served to a database that has taken the place of a damaged one. */
  static void saveAgain(Replica replica) {
    Environment env = replica.env();
    replica
        .tasks()
        .add(
            () -> {
              replica.checkOpen();
              replica.setHold(null); // its candidate is gone; the next check fetches it again
              Zone zone = replica.zone();
              Version version = replica.lastVersion();
              if (zone == null || version == null) {
                return completedFuture(null);
              }
              return env.onLoop(
                  env.store()
                      .remove(replica.name())
                      .thenCompose(
                          removed -> env.store().publish(zone, version, null, replica.saved())));
            });
  }

  /** A member under a new label starts afresh (RFC 9432 section 5.4). */
  private static boolean isOfAnotherMember(SavedState stored, @Nullable Ownership owner) {
    return owner != null && stored.owner() != null && !owner.label().equals(stored.owner().label());
  }

  private static CompletableFuture<Void> adopt(Replica replica, SavedZone stored) {
    if (stored.copy() instanceof SavedZone.Intact intact) {
      Zone zone = intact.zone();
      boolean catalogZone = Inspection.isCatalogZone(replica.config());
      return replica
          .env()
          .compute(
              catalogZone ? zone.recordCount() : 0,
              () -> catalogZone ? membersOf(zone) : Optional.<CatalogZone>empty())
          .thenAccept(members -> serve(replica, stored, intact, members.orElse(null)));
    }
    if (stored.copy() instanceof SavedZone.Damaged damaged) {
      replica.restore(stored.state().withPaused(false), null, damaged.version());
      replica.fail(
          new Outcome.Failed(
              "local fault: the stored copy of serial "
                  + damaged.version().serial()
                  + " cannot be used ("
                  + damaged.cause()
                  + "), so the zone is fetched again",
              true));
      replica.changed();
    } else {
      replica.restore(stored.state(), stored.hold(), null);
    }
    return completedFuture(null);
  }

  private static void serve(
      Replica replica, SavedZone stored, SavedZone.Intact intact, @Nullable CatalogZone members) {
    replica.checkOpen();
    SavedState state = stored.state();
    replica.restore(state, stored.hold(), intact.version());
    replica
        .schedule()
        .set(
            replica
                .schedule()
                .rules()
                .restored(
                    intact.zone().soa(), state.lastGood(), state.expires(), replica.env().now()));
    replica.env().observer().built(intact.zone());
    replica.compactor().restored(intact.changesSinceSnapshot());
    replica.serve(
        new Publication(intact.zone(), intact.version(), null, members, List.of()), false);
  }

  private static Optional<CatalogZone> membersOf(Zone zone) {
    try {
      return Optional.of(CatalogZone.parse(zone));
    } catch (InvalidZoneException storedBeforeItWasACatalogZone) {
      return Optional.empty();
    }
  }
}
