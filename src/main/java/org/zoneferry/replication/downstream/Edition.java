package org.zoneferry.replication.downstream;

import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.store.Version;

/**
 * The version that secondaries should have.
 *
 * @param answering false while the zone is expired
 * @param ownSerial whether this server gives the zone its serials, so that nobody can be ahead
 */
public record Edition(ResourceRecord soa, Version version, boolean answering, boolean ownSerial) {
  Name zone() {
    return soa.owner();
  }

  Serial serial() {
    return version.serial();
  }
}
