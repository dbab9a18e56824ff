package org.zoneferry.replication;

import java.time.InstantSource;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.zoneferry.config.Limits;
import org.zoneferry.dns.Name;
import org.zoneferry.loop.ControlLoop;
import org.zoneferry.loop.Timers;
import org.zoneferry.loop.Workers;
import org.zoneferry.net.PeerClient;
import org.zoneferry.nshosts.NsHosts;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.store.Store;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;

/**
 * Everything outside the replication logic. A simulation supplies all of it.
 *
 * @param nanoTime elapsed time, which is never set
 */
public record Environment(
    InstantSource clock,
    LongSupplier nanoTime,
    Workers workers,
    Timers timers,
    Store store,
    PeerClient peers,
    NsHosts nsHosts,
    Catalog catalog,
    RandomGenerator random,
    Supplier<Limits> limits,
    Observer observer) {

  /** Told of changes on the loop; it must not block. */
  public interface Observer {
    void stateChanged(ZoneStatus before, ZoneStatus after);

    /** Records that updates added to the zone are due to go. */
    void recordsDue(Name zone);

    /** The zone's signatures or keys need a look. */
    default void signingDue(Name zone) {}

    /** A zone was read, received or folded whole, which leaves garbage of about its size. */
    void built(Zone zone);
  }

  ControlLoop loop() {
    return workers.loop();
  }
}
