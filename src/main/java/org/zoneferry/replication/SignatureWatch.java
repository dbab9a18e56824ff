package org.zoneferry.replication;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.integrity.SignatureExpiry;

/** Knows when a signed zone's first signature runs out. It reads the zone in the background. */
final class SignatureWatch {
  /** Spaces the scans of a large zone that changes often: ten seconds for a million records. */
  private static final int RECORDS_PER_MILLISECOND = 100;

  private final Replica replica;
  private @Nullable Instant earliest;
  private boolean busy;
  private boolean outdated;

  SignatureWatch(Replica replica) {
    this.replica = replica;
  }

  void rescan() {
    Zone zone = replica.zone();
    outdated = busy;
    if (zone == null || !zone.isSigned()) {
      earliest = null;
    } else if (!busy) {
      busy = true;
      Environment env = replica.env();
      env.offLoop(() -> SignatureExpiry.earliest(zone, env.now()))
          .thenCompose(
              found -> {
                earliest = found.orElse(null);
                replica.changed();
                return env.delay(Duration.ofMillis(zone.recordCount() / RECORDS_PER_MILLISECOND));
              })
          .whenComplete(
              (waited, failure) -> {
                busy = false;
                if (outdated) {
                  rescan();
                  replica.changed();
                }
              });
    }
  }

  ZoneStatus.@Nullable Signatures status() {
    return earliest == null
        ? null
        : new ZoneStatus.Signatures(
            earliest, earliest.minus(replica.config().settings().guard().signatureWarning()));
  }
}
