package org.zoneferry.replication;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;

/** Carries news for one zone from the query threads to the loop; a burst becomes one hand-over. */
final class Inbox {
  private final Replica replica;
  private final AtomicReference<Trigger.@Nullable Notified> notified = new AtomicReference<>();
  private final AtomicBoolean posted = new AtomicBoolean();
  private volatile ZoneStatus.@Nullable Refused lastRefusal;

  Inbox(Replica replica) {
    this.replica = replica;
  }

  void notified(@Nullable Peer sender) {
    notified.set(new Trigger.Notified(sender));
    post();
  }

  void refused(ZoneStatus.Refused refusal) {
    lastRefusal = refusal;
    post();
  }

  ZoneStatus.@Nullable Refused lastRefusal() {
    return lastRefusal;
  }

  private void post() {
    if (posted.compareAndSet(false, true)) {
      replica.env().loop().execute(this::deliver);
    }
  }

  private void deliver() {
    posted.set(false);
    Trigger trigger = notified.getAndSet(null);
    if (trigger != null) {
      replica.checks().request(trigger);
    }
    replica.changed();
  }
}
