package org.zoneferry.admin;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.AddedZone;
import org.zoneferry.config.Config;
import org.zoneferry.config.Roster;
import org.zoneferry.dns.Name;
import org.zoneferry.store.SqliteStore;
import org.zoneferry.store.StoreException;

/**
 * Keeps the roster of zones, and its added ones in the store. A change is on disk before it takes
 * effect. Changes hold this object's lock, and so must a reload.
 */
public final class ZoneRegistry {
  private static final Logger LOG = LoggerFactory.getLogger(ZoneRegistry.class);

  /** Puts a new set of zones to work, and deletes what is stored of those to be forgotten. */
  public interface Effect {
    CompletableFuture<?> serve(Config whole, Set<Name> forgotten);
  }

  private final SqliteStore store;
  private final Effect effect;
  private volatile Roster roster;

  public ZoneRegistry(Config config, SqliteStore store, Effect effect) throws StoreException {
    this.store = store;
    this.effect = effect;
    Map<Name, String> entries = new HashMap<>();
    StoreException.await(store.addedZones())
        .forEach((zone, entry) -> entries.put(Name.parse(zone), entry));
    roster = Roster.of(config, entries);
    roster.faults().forEach(LOG::error);
  }

  public Roster roster() {
    return roster;
  }

  /** For a reload, which puts the roster to work by itself. */
  public synchronized void replace(Roster next) {
    roster = next;
  }

  synchronized CompletableFuture<?> add(AddedZone zone) throws StoreException {
    Name name = zone.config().name();
    StoreException.await(store.saveAddedZone(name.toString(), zone.entry()));
    LOG.info("{} was added by command", name);
    roster = roster.with(zone);
    return effect.serve(roster.whole(), Set.of());
  }

  synchronized CompletableFuture<?> remove(Name zone, boolean forget) throws StoreException {
    StoreException.await(store.saveAddedZone(zone.toString(), null));
    LOG.info("{} was removed by command", zone);
    roster = roster.without(zone);
    return effect.serve(roster.whole(), forget ? Set.of(zone) : Set.of());
  }
}
