package org.zoneferry.zone.integrity;

import java.time.Instant;
import java.util.Optional;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/**
 * When the first signature expires, or expired. A signature's time has only 32 bits, so it stands
 * for the instant nearest to now (RFC 4034 section 3.1.5).
 */
public final class SignatureExpiry {
  /** The offset of the expiration in RRSIG data. */
  private static final int EXPIRATION = 8;

  private static final long NEVER = Long.MAX_VALUE;

  private SignatureExpiry() {}

  /** Empty if the zone has no signature. */
  public static Optional<Instant> earliest(Zone zone, Instant now) {
    long earliest = NEVER;
    for (Node node : zone.nodes()) {
      for (int record = node.find(Type.RRSIG);
          record != Node.NONE;
          record = node.nextOfType(record)) {
        earliest = Math.min(earliest, expiration(node.page(), node.rdataAt(record), now));
      }
    }
    return earliest == NEVER ? Optional.empty() : Optional.of(Instant.ofEpochSecond(earliest));
  }

  private static long expiration(byte[] bytes, int rdataAt, Instant now) {
    int ahead = Octets.i32(bytes, rdataAt + EXPIRATION) - (int) now.getEpochSecond();
    return now.getEpochSecond() + ahead;
  }
}
