package org.zoneferry.replication.state;

import java.util.Locale;

/** What came of checking a zone's source, or of a command on the zone. */
public sealed interface Outcome {
  /** One sentence for the operator. */
  String message();

  /** The kind of outcome, in a word. */
  default String label() {
    return getClass().getSimpleName().toLowerCase(Locale.ROOT);
  }

  /** Nothing needed doing. */
  record Unchanged(String message) implements Outcome {}

  /** Something changed, such as the version that is served. */
  record Done(String message) implements Outcome {}

  /** A guard stops a newer version. */
  record Held(String message) implements Outcome {}

  /** {@code local} tells a fault of this server from one of a peer or a file. */
  record Failed(String message, boolean local) implements Outcome {
    public Failed(String message) {
      this(message, false);
    }
  }
}
