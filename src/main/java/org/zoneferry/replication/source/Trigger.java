package org.zoneferry.replication.source;

import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;

/** Why a zone's source is being checked. */
public sealed interface Trigger {
  /** Whether its calls go ahead of routine ones. */
  default boolean isUrgent() {
    return !(this instanceof Routine);
  }

  /** Whether to publish what the source has, whatever its serial. */
  default boolean isForced() {
    return this instanceof Command command && command.force();
  }

  /** The zone's timer, or start-up. */
  record Routine(boolean startUp) implements Trigger {}

  /** A NOTIFY; {@code sender} is null if it came from none of the primaries. */
  record Notified(@Nullable Peer sender) implements Trigger {}

  /** A reload of everything: files are read if they look changed. */
  record Signal() implements Trigger {}

  /** The guards have changed, so a held version is fetched and judged again. */
  record Review() implements Trigger {}

  /** A command for this zone: files are read whatever they look like. */
  record Command(boolean force, boolean discardsUpdates) implements Trigger {}
}
