package org.zoneferry.replication.publish;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.loop.Workers;
import org.zoneferry.store.Ownership;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.SavedZone;
import org.zoneferry.store.Store;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Zone;

/**
 * A zone as the store had it.
 *
 * @param changes the records in the deltas that were replayed
 * @param damage why its stored records cannot be used, if they cannot
 */
public record Restoration(Copy copy, int changes, @Nullable String damage) {
  public static final Restoration NOTHING = new Restoration(Copy.NONE, 0, null);

  public static CompletableFuture<Restoration> read(
      Store store, Workers workers, ZoneConfig config, @Nullable Ownership owner) {
    return workers
        .onLoop(store.restore(config.name()))
        .thenCompose(
            found -> {
              if (found.isEmpty()) {
                return completedFuture(NOTHING);
              }
              SavedState state = found.get().state();
              if (owner == null
                  || state.owner() == null
                  || owner.label().equals(state.owner().label())) {
                long cost = config.isCatalogZone() ? Long.MAX_VALUE : 0;
                return workers.compute(cost, () -> of(found.get(), config.isCatalogZone()));
              }
              // A new label starts afresh (RFC 9432 section 5.4); downstream may not know of it.
              Copy blank = Copy.NONE.with(SavedState.BLANK.withSerials(state.serials()));
              return workers
                  .onLoop(store.remove(config.name()))
                  .thenApply(gone -> new Restoration(blank, 0, null));
            });
  }

  private static Restoration of(SavedZone stored, boolean catalogZone) {
    SavedState state = stored.state();
    if (stored.copy() instanceof SavedZone.Intact intact) {
      CatalogZone members = catalogZone ? membersOf(intact.zone()) : null;
      Copy copy =
          new Copy(intact.zone(), intact.version(), members, List.of(), stored.hold(), state);
      return new Restoration(copy, intact.changesSinceSnapshot(), null);
    }
    if (stored.copy() instanceof SavedZone.Damaged damaged) {
      Copy copy = new Copy(null, damaged.version(), null, List.of(), null, state.withPaused(false));
      String damage =
          "the stored copy of serial %s cannot be used (%s), so the zone is fetched again"
              .formatted(damaged.version().serial(), damaged.cause());
      return new Restoration(copy, 0, damage);
    }
    return new Restoration(Copy.NONE.with(state).holding(stored.hold()), 0, null);
  }

  private static @Nullable CatalogZone membersOf(Zone zone) {
    try {
      return CatalogZone.parse(zone);
    } catch (InvalidZoneException storedBeforeItWasACatalogZone) {
      return null;
    }
  }
}
