package org.zoneferry.replication;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.store.Version;

/** The {@code notify} targets of one zone. */
final class Secondaries {
  private final Replica replica;
  private List<Secondary> all = List.of();
  private @Nullable Version announced;

  Secondaries(Replica replica) {
    this.replica = replica;
  }

  void configure(List<Peer> peers) {
    if (peers.isEmpty() && all.isEmpty()) {
      return;
    }
    Map<Peer, Secondary> old = new LinkedHashMap<>();
    all.forEach(secondary -> old.put(secondary.peer(), secondary));
    List<Secondary> kept = new ArrayList<>();
    for (Peer peer : new LinkedHashSet<>(peers)) {
      Secondary secondary = old.remove(peer);
      if (secondary == null) {
        secondary = new Secondary(replica, peer);
        if (announced != null) {
          secondary.announce(announced, false);
        }
      }
      kept.add(secondary);
    }
    old.values().forEach(Secondary::stop);
    all = List.copyOf(kept);
  }

  /** {@code isNew} tells a change from a version that was only restored. */
  void announce(Version version, boolean isNew) {
    announced = version;
    for (Secondary secondary : all) {
      secondary.announce(version, isNew);
    }
  }

  List<Secondary> all() {
    return all;
  }

  List<ZoneStatus.Secondary> status() {
    return all.isEmpty() ? List.of() : all.stream().map(Secondary::status).toList();
  }
}
