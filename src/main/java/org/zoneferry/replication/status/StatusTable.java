package org.zoneferry.replication.status;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.loop.Moment;
import org.zoneferry.loop.SteadyClock;
import org.zoneferry.replication.state.ZoneState;

/** The latest state of every zone, for any thread. Reading it never waits for replication. */
public final class StatusTable {
  private final SteadyClock clock;
  private final Map<Name, ZoneState> states = new ConcurrentHashMap<>();
  private final AtomicLong edits = new AtomicLong();
  private volatile Order order = new Order(-1, List.of());

  /** The zones' names, as of one count of additions and removals. */
  private record Order(long edits, List<Name> names) {}

  public StatusTable(SteadyClock clock) {
    this.clock = clock;
  }

  /** Every zone, in the canonical order of their names. */
  public List<ZoneStatus> all() {
    Order known = order;
    long count = edits.get();
    if (known.edits != count) {
      known = new Order(count, states.keySet().stream().sorted().toList());
      order = known;
    }
    Moment now = clock.now();
    return known.names.stream()
        .map(states::get)
        .filter(Objects::nonNull)
        .map(state -> new ZoneStatus(state, now))
        .toList();
  }

  public Optional<ZoneStatus> of(Name zone) {
    return Optional.ofNullable(states.get(zone)).map(state -> new ZoneStatus(state, clock.now()));
  }

  public @Nullable ZoneState state(Name zone) {
    return states.get(zone);
  }

  public void put(ZoneState state) {
    if (states.put(state.name(), state) == null) {
      edits.incrementAndGet();
    }
  }

  public void remove(Name zone) {
    states.remove(zone);
    edits.incrementAndGet();
  }
}
