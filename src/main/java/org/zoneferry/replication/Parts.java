package org.zoneferry.replication;

import java.util.function.Supplier;
import org.zoneferry.config.Limits;
import org.zoneferry.loop.ControlLoop;
import org.zoneferry.loop.Pacer;
import org.zoneferry.loop.SteadyClock;
import org.zoneferry.loop.Turnstile;
import org.zoneferry.net.AdaptiveClient;
import org.zoneferry.replication.downstream.Outreach;
import org.zoneferry.replication.publish.Publisher;
import org.zoneferry.replication.source.Sources;
import org.zoneferry.replication.status.StatusTable;
import org.zoneferry.replication.timing.StoredTimes;
import org.zoneferry.transfer.ReplicationCounts;

/**
 * The parts that all replicas share.
 *
 * @param listChanged told when a catalog zone has a new list of members
 */
record Parts(
    Environment env,
    SteadyClock clock,
    StoredTimes storedTimes,
    ReplicationCounts counts,
    Turnstile turnstile,
    Sources sources,
    Publisher publisher,
    Outreach outreach,
    StatusTable table,
    Runnable listChanged) {

  static Parts of(Environment env, Runnable clockStepped, Runnable listChanged) {
    ControlLoop loop = env.loop();
    Supplier<Limits> limits = env.limits();
    SteadyClock clock = new SteadyClock(env.clock(), env.nanoTime(), loop, clockStepped);
    ReplicationCounts counts = new ReplicationCounts();
    AdaptiveClient peers = new AdaptiveClient(env.peers(), clock::steady);
    Pacer notifies = new Pacer(loop, () -> limits.get().notifyRate());
    Pacer probes = new Pacer(loop, () -> limits.get().probeRate());
    return new Parts(
        env,
        clock,
        new StoredTimes(),
        counts,
        new Turnstile(loop, () -> limits.get().transfersPerPrimary()),
        new Sources(env.workers(), peers, clock, env.clock(), limits, counts),
        new Publisher(env.workers(), env.store(), env.clock()),
        new Outreach(loop, peers, env.clock(), counts, env.nsHosts(), notifies, probes),
        new StatusTable(clock),
        listChanged);
  }
}
