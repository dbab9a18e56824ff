package org.zoneferry.replication.downstream;

import java.time.InstantSource;
import org.zoneferry.loop.ControlLoop;
import org.zoneferry.loop.Pacer;
import org.zoneferry.net.AdaptiveClient;
import org.zoneferry.nshosts.NsHosts;
import org.zoneferry.transfer.ReplicationCounts;

/**
 * What all zones reach their secondaries with. The pacers bound NOTIFY and probes for all together.
 */
public record Outreach(
    ControlLoop loop,
    AdaptiveClient peers,
    InstantSource clock,
    ReplicationCounts counts,
    NsHosts nsHosts,
    Pacer notifies,
    Pacer probes) {}
