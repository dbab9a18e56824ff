package org.zoneferry.replication;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.store.TransferSummary;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Zone;

/**
 * A version on its way to being published.
 *
 * @param change how it differs from the served version, if that is known already
 * @param source where it came from, for the history
 */
record Candidate(
    Zone zone, @Nullable Change change, String source, Origin origin, List<String> warnings) {

  /** How it got here, which decides what is checked and what is remembered. */
  sealed interface Origin {}

  /** {@code peerExpiry} is when the primary's own copy expires, if it said. */
  record Transferred(TransferSummary summary, @Nullable Instant peerExpiry) implements Origin {}

  record Loaded(byte[] fingerprint) implements Origin {}

  /**
   * Picked by the operator, so no guard applies and no timer restarts.
   *
   * @param pause whether the zone stops following its source
   */
  record Chosen(byte @Nullable [] fingerprint, boolean pause) implements Origin {}

  byte @Nullable [] fingerprint() {
    if (origin instanceof Loaded loaded) {
      return loaded.fingerprint;
    }
    return origin instanceof Chosen chosen ? chosen.fingerprint : null;
  }
}
