package org.zoneferry.replication.status;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.loop.Workers;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.integrity.SignatureExpiry;

/** Reports when a signed zone's first signature runs out. It reads the zone in the background. */
public final class SignatureWatch {
  /** Spaces the scans of a large zone that changes often: ten seconds for a million records. */
  private static final int RECORDS_PER_MILLISECOND = 100;

  private final Workers workers;
  private final InstantSource clock;
  private final Consumer<Optional<Instant>> report;
  private @Nullable Zone unscanned;
  private boolean busy;

  public SignatureWatch(Workers workers, InstantSource clock, Consumer<Optional<Instant>> report) {
    this.workers = workers;
    this.clock = clock;
    this.report = report;
  }

  public void scan(Zone zone) {
    unscanned = busy ? zone : null;
    if (busy) {
      return;
    }
    busy = true;
    workers
        .offLoop(
            () ->
                zone.isSigned()
                    ? SignatureExpiry.earliest(zone, clock.instant())
                    : Optional.<Instant>empty())
        .thenAccept(report)
        .thenCompose(
            told ->
                workers
                    .loop()
                    .delay(Duration.ofMillis(zone.recordCount() / RECORDS_PER_MILLISECOND)))
        .whenComplete(
            (waited, failure) -> {
              busy = false;
              if (unscanned != null) {
                scan(unscanned);
              }
            });
  }
}
