package org.zoneferry.store;

import java.time.Instant;
import org.zoneferry.dns.Serial;

/**
 * One entry in a zone's history.
 *
 * @param number counts the zone's versions; serials cannot, because they wrap and may repeat
 * @param source where it came from, such as {@code IXFR from 192.0.2.1:53}
 */
public record Version(
    long number, Serial serial, Instant at, String source, int records, int removed, int added) {
  /** The records that replaying this version's delta handles, with the two SOAs. */
  public int changes() {
    return removed + added + 2;
  }
}
