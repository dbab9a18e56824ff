package org.zoneferry.cli;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.replication.Drill;
import org.zoneferry.replication.Threads;

/** Runs the {@link Drill} in a server's idle time, if it has a secondary zone. */
final class WarmUp {
  private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);

  private WarmUp() {}

  static void start(Server server) {
    if (server.config().zones().stream()
        .anyMatch(zone -> zone.source() instanceof ZoneSource.Primaries)) {
      Threads.named("warm-up").newThread(() -> run(server)).start();
    }
  }

  private static void run(Server server) {
    try {
      Drill.run(
          Drill.CHANGES,
          () -> !server.isStarted() || server.replicator().counts().checksRunning().sum() > 0);
      LOG.debug("the warm-up is done");
    } catch (Exception e) {
      LOG.warn("the warm-up failed, so the first changes will take some milliseconds longer", e);
    }
  }
}
