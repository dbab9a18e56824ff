package org.zoneferry.replication.timing;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.Map;
import org.zoneferry.dns.Name;
import org.zoneferry.loop.Moment;
import org.zoneferry.store.SavedState;

/** Stored times are steady ones, unless their zone ran while the clock was set. For the loop. */
public final class StoredTimes {
  private final Map<Name, Freshness> stopped = new HashMap<>();

  public void remember(Name zone, Freshness atItsStop) {
    if (atItsStop.lastGood() != null) {
      stopped.put(zone, atItsStop);
    }
  }

  public Freshness recall(Name zone, SavedState saved, Moment now) {
    Freshness stored = new Freshness(saved.lastGood(), saved.expires(), now.steady(), 0);
    return requireNonNullElse(stopped.remove(zone), stored);
  }
}
