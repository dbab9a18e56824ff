package org.zoneferry.store;

import java.time.Instant;
import org.zoneferry.dns.Serial;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Zone;

/**
 * One entry in a zone's history.
 *
 * @param number counts the zone's versions; serials cannot, because they wrap and may repeat
 * @param source where it came from, such as {@code IXFR from 192.0.2.1:53}
 */
public record Version(
    long number, Serial serial, Instant at, String source, int records, int removed, int added) {
  public static Version of(long number, Zone zone, Change change, Instant at, String source) {
    return new Version(
        number, zone.serial(), at, source, zone.recordCount(), change.removed(), change.added());
  }

  /** What the operator is told once it is served. */
  public String describe() {
    return "serial "
        + serial
        + " is served: "
        + records
        + " records, +"
        + added
        + " -"
        + removed
        + ", "
        + source;
  }

  /** The records that replaying this version's delta handles, with the two SOAs. */
  public int changes() {
    return removed + added + 2;
  }
}
