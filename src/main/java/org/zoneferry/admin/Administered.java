package org.zoneferry.admin;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.QueryCounts;
import org.zoneferry.config.Config;
import org.zoneferry.custody.Custodian;
import org.zoneferry.dns.Name;
import org.zoneferry.dynamic.Updater;
import org.zoneferry.replication.Replicator;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.resolver.Recursor;
import org.zoneferry.store.StoreException;
import org.zoneferry.zone.Catalog;

/** The running server, as the admin interface sees it. Any thread may call it. */
public interface Administered {
  /**
   * Facts about the server as a whole.
   *
   * @param configError why the last reload was refused
   * @param restartNeeded the changed settings that take effect only after a restart
   * @param faults what is wrong here that no one zone's status would show
   */
  record Summary(
      String version,
      Instant started,
      @Nullable String configError,
      List<String> restartNeeded,
      List<String> faults) {}

  /** {@code zones} has the outcome for each primary zone, unless {@code error} is set. */
  record Reload(
      @Nullable String error,
      List<String> restartNeeded,
      List<String> warnings,
      Map<Name, Outcome> zones) {}

  /** The configuration in force, with the zones that commands have added. */
  Config config();

  Config configAtStart();

  ZoneRegistry registry();

  Summary summary();

  /** Whether start-up has read all that there is on disk. */
  boolean isStarted();

  /** Reads the configuration now. The result is there once the zone files have been read too. */
  CompletableFuture<Reload> startReload();

  default Reload reload() {
    return startReload().join();
  }

  Replicator replicator();

  Updater updater();

  /** Null unless one is configured. */
  @Nullable Recursor recursor();

  Custodian custodian();

  Catalog catalog();

  QueryCounts queryCounts();

  /** The datagrams that the kernel has dropped, if that can be known. */
  OptionalLong udpDrops();

  int tcpConnections();

  /** Copies the database to a new file, which the caller deletes. */
  Path backup() throws StoreException;
}
