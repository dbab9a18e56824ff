package org.zoneferry.replication.source;

import org.jspecify.annotations.Nullable;
import org.zoneferry.replication.timing.Vouch;

/** What a {@link Source} reports before it has an answer. */
public sealed interface Progress permits Activity, PrimaryNote, Progress.Confirmed {
  /** A primary has the served version, or the held one, whatever the rest of the round brings. */
  record Confirmed(@Nullable Vouch vouch) implements Progress {}
}
