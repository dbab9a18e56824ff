package org.zoneferry.replication;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/** A zone's one alarm, which serves for its next check and for its expiry. */
final class Alarm {
  private final Timers timers;
  private final Name zone;
  private @Nullable Instant setFor;

  Alarm(Timers timers, Name zone) {
    this.timers = timers;
    this.zone = zone;
  }

  /**
   * Only an earlier time moves the alarm; after it has rung, the later ones are asked for again.
   */
  void ringBy(@Nullable Instant time) {
    if (time != null && (setFor == null || time.isBefore(setFor))) {
      setFor = time;
      timers.set(zone, time);
    }
  }

  void rang() {
    setFor = null;
  }
}
