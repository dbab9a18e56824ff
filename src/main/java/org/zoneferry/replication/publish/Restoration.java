package org.zoneferry.replication.publish;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.loop.Workers;
import org.zoneferry.sign.keys.KeychainText;
import org.zoneferry.store.Ownership;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.SavedZone;
import org.zoneferry.store.Store;
import org.zoneferry.update.Layer;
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

  private static final String UPDATES_DAMAGED =
      "the stored list of updates is damaged, so some would go when the file next changes: copy what diff --file shows into the file";

  public static CompletableFuture<Restoration> read(
      Store store, Workers workers, ZoneConfig config, @Nullable Ownership owner) {
    return workers
        .onLoop(store.restore(config.name()))
        .thenCompose(
            found -> {
              if (found.isEmpty()) {
                return completedFuture(NOTHING);
              }
              SavedState state =
                  found.get().state().signing() == null
                      ? found.get().state()
                      : KeychainText.opened(found.get().state());
              if (owner == null
                  || state.owner() == null
                  || owner.label().equals(state.owner().label())) {
                boolean slow = config.isCatalogZone() || !found.get().updates().parts().isEmpty();
                long cost = slow ? Long.MAX_VALUE : 0;
                return workers.compute(cost, () -> of(found.get(), state, config.isCatalogZone()));
              }
              // A new label starts afresh (RFC 9432 section 5.4); downstream may not know of it.
              Copy blank =
                  Copy.NONE.with(
                      SavedState.BLANK.withSerials(state.serials()).withSigning(state.signing()));
              return workers
                  .onLoop(store.remove(config.name()))
                  .thenApply(gone -> new Restoration(blank, 0, null));
            });
  }

  private static Restoration of(SavedZone stored, SavedState state, boolean catalogZone) {
    Layer layer = Layer.replay(stored.updates().parts());
    List<String> warnings = stored.updates().whole() ? List.of() : List.of(UPDATES_DAMAGED);
    if (stored.copy() instanceof SavedZone.Intact it) {
      CatalogZone members = catalogZone ? membersOf(it.zone()) : null;
      Copy copy = new Copy(it.zone(), it.version(), members, warnings, stored.hold(), state, layer);
      return new Restoration(copy, it.changesSinceSnapshot(), null);
    }
    if (stored.copy() instanceof SavedZone.Damaged it) {

      return new Restoration(
          new Copy(null, it.version(), null, warnings, null, state.withPaused(false), layer),
          0,
          it.explain());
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
