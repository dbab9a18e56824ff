package org.zoneferry.transfer;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Counts of what replication has done since start-up, for any thread. */
public final class ReplicationCounts {
  private final Pair received = new Pair();
  private final Pair sent = new Pair();
  private final Pair failures = new Pair();
  private final Pair notifiesSent = new Pair();
  private final Pair notifiesReceived = new Pair();
  private final LongAdder ixfrFallbacks = new LongAdder();
  private final LongAdder transfersRefused = new LongAdder();

  private final Map<UpdateResult, LongAdder> updates = new ConcurrentHashMap<>();

  private record Pair(LongAdder yes, LongAdder no) {
    Pair() {
      this(new LongAdder(), new LongAdder());
    }

    LongAdder of(boolean which) {
      return which ? yes : no;
    }
  }

  public LongAdder received(boolean incremental) {
    return received.of(incremental);
  }

  public LongAdder sent(boolean incremental) {
    return sent.of(incremental);
  }

  /** Failed checks and loads. */
  public LongAdder failures(boolean local) {
    return failures.of(local);
  }

  public LongAdder notifiesSent(boolean acknowledged) {
    return notifiesSent.of(acknowledged);
  }

  public LongAdder notifiesReceived(boolean accepted) {
    return notifiesReceived.of(accepted);
  }

  public LongAdder updates(UpdateResult result) {
    return updates.computeIfAbsent(result, first -> new LongAdder());
  }

  public LongAdder ixfrFallbacks() {
    return ixfrFallbacks;
  }

  public LongAdder transfersRefused() {
    return transfersRefused;
  }
}
