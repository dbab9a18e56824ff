package org.zoneferry.replication.source;

import java.time.InstantSource;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Limits;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.loop.SteadyClock;
import org.zoneferry.loop.Workers;
import org.zoneferry.net.AdaptiveClient;
import org.zoneferry.transfer.ReplicationCounts;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.SizeLimit;

/** What the sources of all zones work with. */
public record Sources(
    Workers workers,
    AdaptiveClient peers,
    SteadyClock clock,
    InstantSource wall,
    Supplier<Limits> limits,
    ReplicationCounts counts) {

  /** {@code produced} lists the members of a catalog zone that this server produces. */
  public Source open(Inquiry inquiry, @Nullable CatalogZone produced) {
    if (inquiry.config().source() instanceof ZoneSource.File file) {
      return new FileLoad(this, inquiry, file);
    }
    return produced == null
        ? new PrimaryPoll(this, inquiry)
        : new CatalogBuild(this, inquiry, produced);
  }

  SizeLimit sizeLimit() {
    return new SizeLimit(limits.get().zoneRecords(), limits.get().zoneSize());
  }
}
