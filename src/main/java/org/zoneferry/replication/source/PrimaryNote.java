package org.zoneferry.replication.source;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Serial;
import org.zoneferry.net.Quirk;

/**
 * What a primary last said, and what it last did wrong.
 *
 * @param ages whether it has ever said that its copy has less than the SOA's expire time left
 */
public record PrimaryNote(
    Peer peer, @Nullable Serial serial, @Nullable String error, boolean ages, Set<Quirk> quirks)
    implements Progress {

  /** A note for each of the peers; those that had one keep it. */
  public static List<PrimaryNote> of(List<Peer> peers, List<PrimaryNote> known) {
    PrimaryNote[] notes = new PrimaryNote[peers.size()];
    Arrays.setAll(notes, i -> on(peers.get(i), known));
    return List.of(notes);
  }

  /** The same notes with this one in its place. */
  public List<PrimaryNote> in(List<PrimaryNote> known) {
    PrimaryNote[] notes = new PrimaryNote[known.size()];
    Arrays.setAll(notes, i -> known.get(i).peer.equals(peer) ? this : known.get(i));
    return List.of(notes);
  }

  static PrimaryNote on(Peer peer, List<PrimaryNote> known) {
    for (PrimaryNote note : known) {
      if (note.peer.equals(peer)) {
        return note;
      }
    }
    return new PrimaryNote(peer, null, null, false, Set.of());
  }
}
