package org.zoneferry.replication.source;

import org.jspecify.annotations.Nullable;
import org.zoneferry.replication.publish.Candidate;
import org.zoneferry.replication.timing.Vouch;
import org.zoneferry.store.Hold;

/** What a {@link Source} finds. */
public sealed interface Discovery {
  /** It says what is served. {@code fingerprint} is how a local source looks now. */
  record Current(byte @Nullable [] fingerprint) implements Discovery {}

  /** It says what a guard holds. */
  record StillHeld(Hold hold) implements Discovery {}

  record Found(Candidate candidate, @Nullable Vouch vouch) implements Discovery {}

  record Failure(String cause) implements Discovery {}
}
