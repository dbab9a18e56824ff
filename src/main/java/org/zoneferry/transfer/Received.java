package org.zoneferry.transfer;

import java.util.List;
import org.zoneferry.dns.Serial;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.ZoneBuilder;
import org.zoneferry.zone.ZoneProblem;

/** What the records of a transfer amount to. */
public sealed interface Received {
  /** The peer has nothing newer than what we have. */
  record NothingNewer(Serial serial) implements Received {}

  /** A whole zone, packed and ready to be built. */
  record WholeZone(Serial serial, ZoneBuilder builder) implements Received {}

  /** Deltas that chain from our version to {@code serial}. */
  record Deltas(Serial serial, List<Delta> deltas, List<ZoneProblem> warnings)
      implements Received {}

  /** The peer's serial. */
  Serial serial();
}
