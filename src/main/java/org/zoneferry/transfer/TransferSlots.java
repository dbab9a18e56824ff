package org.zoneferry.transfer;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;

/** Bounds the outgoing transfers in number, and in the memory that they keep. For any thread. */
public final class TransferSlots {
  /** How much of the heap slow readers may keep filled with versions that are no longer served. */
  private static final long MAX_OUTDATED = Runtime.getRuntime().maxMemory() / 8;

  private final Catalog catalog;

  /** The version that each transfer under way is reading. */
  private final List<Zone> running = new ArrayList<>();

  public TransferSlots(Catalog catalog) {
    this.catalog = catalog;
  }

  /** Takes a slot for a transfer of this version, or says why there is none. */
  public synchronized @Nullable String take(Zone zone, int maxTransfers) {
    if (running.size() >= maxTransfers) {
      return "limits.transfers-out is reached";
    }
    List<Zone> outdated = new ArrayList<>();
    long octets = 0;
    for (Zone read : running) {
      boolean served =
          catalog.get(read.origin()) instanceof Catalog.Served now
              && now.zone().sharesPagesWith(read);
      if (!served && outdated.stream().noneMatch(read::sharesPagesWith)) {
        outdated.add(read);
        octets += read.size();
      }
    }
    if (outdated.size() > 1 && octets > MAX_OUTDATED) {
      return "slow transfers of old versions hold too much memory";
    }
    running.add(zone);
    return null;
  }

  public synchronized void free(Zone zone) {
    running.remove(zone);
  }
}
