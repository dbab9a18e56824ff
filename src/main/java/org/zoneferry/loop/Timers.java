package org.zoneferry.loop;

import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/** One alarm for each zone, on the wall clock. An alarm may go off early or needlessly. */
public interface Timers {
  /** Sets what to call, from any thread, when a zone's alarm goes off. */
  void onAlarm(Consumer<Name> action);

  /** Replaces the zone's alarm; null only cancels it. */
  void set(Name zone, @Nullable Instant time);
}
