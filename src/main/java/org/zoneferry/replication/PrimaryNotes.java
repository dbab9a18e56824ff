package org.zoneferry.replication;

import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Serial;

/** What each of a zone's primaries last said or did wrong. */
final class PrimaryNotes {
  private List<Peer> peers = List.of();
  private List<ZoneStatus.Primary> notes = List.of();

  /** Keeps the notes on the peers that stay. */
  void configure(List<Peer> newPeers) {
    ZoneStatus.Primary[] kept = new ZoneStatus.Primary[newPeers.size()];
    for (int i = 0; i < kept.length; i++) {
      int old = peers.indexOf(newPeers.get(i));
      kept[i] = old >= 0 ? notes.get(old) : new ZoneStatus.Primary(newPeers.get(i), null, null);
    }
    peers = newPeers;
    notes = List.of(kept);
  }

  List<ZoneStatus.Primary> all() {
    return notes;
  }

  /** The peers in their configured order, but with those that failed last time at the end. */
  List<Peer> healthyFirst(List<Peer> configured) {
    if (configured.size() == 1) {
      return configured;
    }
    return notes.stream()
        .sorted(Comparator.comparing(note -> note.error() != null))
        .map(ZoneStatus.Primary::peer)
        .toList();
  }

  void saw(Peer peer, Serial serial) {
    update(peer, note -> new ZoneStatus.Primary(peer, serial, null));
  }

  void failed(Peer peer, String error) {
    update(peer, note -> new ZoneStatus.Primary(peer, note.serial(), error));
  }

  private void update(Peer peer, UnaryOperator<ZoneStatus.Primary> change) {
    int index = peers.indexOf(peer);
    if (index >= 0) {
      ZoneStatus.Primary[] changed = notes.toArray(new ZoneStatus.Primary[0]);
      changed[index] = change.apply(changed[index]);
      notes = List.of(changed);
    }
  }
}
