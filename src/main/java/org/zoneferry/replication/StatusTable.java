package org.zoneferry.replication;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/** The status of every zone, for any thread. Reading it never waits for replication. */
public final class StatusTable {
  private final Map<Name, Replica> replicas = new ConcurrentHashMap<>();
  private final AtomicLong edits = new AtomicLong();
  private volatile Order order = new Order(-1, List.of());

  /** The replicas by name, as of one count of edits. */
  private record Order(long edits, List<Replica> replicas) {}

  /** Every zone, in the canonical order of their names. */
  public List<ZoneStatus> all() {
    Order known = order;
    long now = edits.get();
    if (known.edits != now) {
      known =
          new Order(
              now, replicas.values().stream().sorted(Comparator.comparing(Replica::name)).toList());
      order = known;
    }
    return known.replicas.stream().map(Replica::status).toList();
  }

  public Optional<ZoneStatus> of(Name zone) {
    return Optional.ofNullable(replicas.get(zone)).map(Replica::status);
  }

  @Nullable Replica replica(Name zone) {
    return replicas.get(zone);
  }

  void put(Replica replica) {
    replicas.put(replica.name(), replica);
    edits.incrementAndGet();
  }

  void remove(Name zone) {
    replicas.remove(zone);
    edits.incrementAndGet();
  }
}
