package org.zoneferry.replication;

import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;

/** Why a zone's source is being checked. */
sealed interface Trigger {
  /** Whether its calls go ahead of routine ones. */
  default boolean isUrgent() {
    return !(this instanceof Routine);
  }

  /** The zone's timer, or start-up. */
  record Routine(boolean startUp) implements Trigger {}

  /** A NOTIFY; {@code sender} is null if it came from none of the primaries. */
  record Notified(@Nullable Peer sender) implements Trigger {}

  /** A reload of everything: files are read if they look changed. */
  record Signal() implements Trigger {}

  /**
   * A command for this zone: files are read whatever they look like.
   *
   * @param force whether to publish what the source has, whatever its serial
   */
  record Command(boolean force) implements Trigger {}
}
