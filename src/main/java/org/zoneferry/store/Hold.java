package org.zoneferry.store;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;

/** Why a candidate waits for approval. {@code fingerprint} is as in {@link SavedState}. */
public record Hold(Serial serial, String reason, String source, byte @Nullable [] fingerprint) {
  /** What the operator is told. */
  public String explain() {
    return "serial %s (%s) is held, because %s: see it with diff, then approve it or correct the source"
        .formatted(serial, source, reason);
  }
}
