package org.zoneferry.tuning;

import java.time.Duration;
import java.util.concurrent.Executor;
import org.zoneferry.config.Config;
import org.zoneferry.loop.ControlLoop;
import org.zoneferry.zone.Zone;

/**
 * Gives memory back after zones were built. The collector shrinks the heap only after a collection,
 * and a server that just answers queries may not need one for a long time.
 */
public final class HeapTrimmer {
  private static final long WORTH_A_COLLECTION = 4L << 20;
  private static final long OVERHEAD_PER_ZONE = 4096;
  private static final long TREE_PER_ZONE = 1024;
  private static final Duration QUIET = Duration.ofMillis(250);

  private final ControlLoop loop;
  private final Executor workers;
  private long garbage;
  private boolean waiting;

  public HeapTrimmer(ControlLoop loop, Executor workers) {
    this.loop = loop;
    this.workers = workers;
  }

  /** Call it on the loop. */
  public void built(Zone zone) {
    garbage += zone.size() + OVERHEAD_PER_ZONE;
    if (garbage >= WORTH_A_COLLECTION && !waiting) {
      collectIfStill(-1);
    }
  }

  /** The tree of a long configuration is garbage by now, and the zones can use its room. */
  public void configured(Config config) {
    if (config.zones().size() * TREE_PER_ZONE >= WORTH_A_COLLECTION) {
      workers.execute(System::gc);
    }
  }

  private void collectIfStill(long garbageBefore) {
    waiting = garbage != garbageBefore;
    if (waiting) {
      long now = garbage;
      loop.after(QUIET, () -> collectIfStill(now));
    } else {
      garbage = 0;
      workers.execute(System::gc);
    }
  }
}
