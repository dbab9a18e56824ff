package org.zoneferry.net;

import java.util.Optional;
import java.util.function.Supplier;
import org.zoneferry.config.Limits;
import org.zoneferry.host.OpenFiles;

/**
 * Shares the open-file limit out among clients, peers, the resolver and the admin listener, so that
 * none of them can starve another, or the store.
 */
public final class Descriptors {
  /** For the database and its backup, zone files, name look-ups and datagrams to peers. */
  private static final int RESERVE = 48;

  private static final int MOST_ADMIN_CLIENTS = 2048;
  private static final int MOST_LOOKUPS = 1024;

  private final Supplier<Limits> limits;
  private volatile OpenFiles files = OpenFiles.UNKNOWN;
  private volatile int lookupsWanted;

  public Descriptors(Supplier<Limits> limits) {
    this.limits = limits;
  }

  /** Takes the measure, once the listeners and the store have what they need. */
  public void share(OpenFiles measured) {
    files = measured;
  }

  public void setResolving(boolean resolving) {
    lookupsWanted = resolving ? MOST_LOOKUPS : 0;
  }

  /** The most queries that the resolver has under way, each with a socket. */
  public int lookups() {
    return Math.min(lookupsWanted, spare() / 4);
  }

  /** The most exchanges with peers at once. As many connections again may be kept idle. */
  int peers() {
    return Math.min(limits.get().transfersIn(), spare() / 8);
  }

  int clients() {
    return Math.min(limits.get().tcpConnections(), spare() - 2 * peers() - lookups() - spare() / 8);
  }

  public int adminClients() {
    return Math.min(MOST_ADMIN_CLIENTS, spare() - 2 * peers() - lookups() - clients());
  }

  /** A warning, if the open-file limit and not the configuration sets the bounds. */
  public Optional<String> shortage() {
    long clients = limits.get().tcpConnections();
    long peers = limits.get().transfersIn();
    long lookups = lookupsWanted;
    if (clients() == clients && peers() == peers && lookups() == lookups) {
      return Optional.empty();
    }
    long shares =
        Math.max(Math.max(8 * peers, 4 * lookups), (clients + 2 * peers + lookups) * 8 / 7 + 1);
    return Optional.of(
        "the open-file limit of %d lowers limits.tcp-connections to %d and limits.transfers-in to %d%s: raise it to %d or more (ulimit -n, or LimitNOFILE under systemd)"
            .formatted(
                files.limit(),
                clients(),
                peers(),
                lookups() == lookups ? "" : ", and the resolver's sockets to " + lookups(),
                files.inUse() + RESERVE + shares));
  }

  private int spare() {
    return Math.max(8, files.limit() - files.inUse() - RESERVE);
  }
}
