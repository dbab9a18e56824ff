package org.zoneferry.config;

import java.nio.file.Path;
import java.util.List;

/** Where a zone's versions come from. */
public sealed interface ZoneSource {
  /**
   * A primary zone.
   *
   * @param autoSerial whether the server raises the serial whenever the records change
   */
  record File(Path path, boolean autoSerial) implements ZoneSource {}

  /** A secondary zone. The list is not empty. */
  record Primaries(List<Peer> peers) implements ZoneSource {}

  /** A catalog zone that the server writes from the memberships in its configuration. */
  record ProducedCatalog() implements ZoneSource {}
}
