package org.zoneferry.replication.downstream;

import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Serial;
import org.zoneferry.net.Quirk;

/**
 * What is known of a downstream server.
 *
 * @param inSync null until it has been probed
 * @param ahead whether it has a serial that we have not reached, and so ignores our changes
 * @param behindSince when the oldest version that it lacks was published
 */
public record SecondaryNote(
    Peer peer,
    @Nullable Serial serial,
    @Nullable Boolean inSync,
    boolean ahead,
    @Nullable Instant behindSince,
    @Nullable Instant lastProbe,
    @Nullable String error,
    Set<Quirk> quirks) {
  public @Nullable Long lagSeconds(Instant now) {
    if (inSync == null) {
      return null;
    }
    return behindSince == null ? 0 : Math.max(0, Duration.between(behindSince, now).toSeconds());
  }
}
