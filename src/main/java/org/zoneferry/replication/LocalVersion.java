package org.zoneferry.replication;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Type;
import org.zoneferry.store.Hold;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneDiff;
import org.zoneferry.zone.integrity.ZoneDigest;

/** Gives the versions that a primary makes their serial, and their digest. */
final class LocalVersion {
  enum Numbering {
    /** The file's serial must rise with every change. */
    AS_WRITTEN,
    /** Changed records get the next serial, unless the file's is higher. */
    AUTOMATIC,
    /** As automatic, and even unchanged records are published. */
    FORCED
  }

  private sealed interface Decision {}

  private record Publish(Zone zone) implements Decision {}

  private record Same() implements Decision {}

  private record Refuse(String cause) implements Decision {}

  private LocalVersion() {}

  static CompletableFuture<Outcome> propose(
      Replica replica, Candidate loaded, Numbering numbering) {
    Zone current = replica.zone();
    Serial last = replica.lastSerial();
    boolean digest = replica.config().settings().zonemd() == ZoneSettings.Zonemd.GENERATE;
    long cost =
        current == null && !digest
            ? 0
            : loaded.zone().recordCount() + (current == null ? 0L : current.recordCount());
    return replica
        .env()
        .compute(cost, () -> decide(loaded, current, last, numbering, digest))
        .thenCompose(
            decision -> {
              if (decision instanceof Publish publish) {
                return Publisher.offer(
                    replica,
                    new Candidate(
                        publish.zone, null, loaded.source(), loaded.origin(), loaded.warnings()));
              }
              replica.env().observer().built(loaded.zone());
              return completedFuture(
                  decision instanceof Refuse refusal
                      ? new Outcome.Failed(refusal.cause)
                      : accept(replica, loaded.fingerprint()));
            });
  }

  /** The source looks different, but says what is served already. */
  static Outcome accept(Replica replica, byte @Nullable [] fingerprint) {
    replica.setSaved(replica.saved().withFingerprint(fingerprint));
    return asBefore(replica, null);
  }

  /** The source says what is served or, if a hold is given, what that holds. */
  static Outcome asBefore(Replica replica, @Nullable Hold hold) {
    replica.schedule().confirm(null);
    return hold != null
        ? new Outcome.Held(ZoneStatus.explain(hold))
        : new Outcome.Unchanged("serial " + replica.lastSerial() + " is current");
  }

  /** The same records under another serial, which a digest must then cover. */
  static Zone renumber(Zone unsigned, Serial serial) {
    Zone zone = unsigned.withSerial(serial);
    return zone.apex().has(Type.ZONEMD) ? ZoneDigest.withDigest(zone) : zone;
  }

  /** {@code last} is known even if the stored records of that version were damaged. */
  private static Decision decide(
      Candidate loaded,
      @Nullable Zone current,
      @Nullable Serial last,
      Numbering numbering,
      boolean digest) {
    Zone zone = loaded.zone();
    if (digest && zone.isSigned()) {
      return new Refuse(
          "the zone is signed, so its signer must make its ZONEMD: set zonemd to verify or off");
    }
    boolean rises =
        last == null
            || zone.serial().isNewerThan(last)
            || (current == null && numbering == Numbering.AS_WRITTEN);
    if (!rises) {
      if (numbering != Numbering.FORCED
          && current != null
          && hasSameRecords(current, zone, digest)) {
        return new Same();
      }
      if (numbering == Numbering.AS_WRITTEN) {
        return new Refuse(
            "the records of %s changed, but its serial %s is not above the served %s: raise the serial, run reload --force, or set serial: auto"
                .formatted(loaded.source(), zone.serial(), last));
      }
      if (zone.isSigned()) {
        return new Refuse(
            "the zone is signed, so a new serial would break the SOA's signature: raise the serial above "
                + last
                + " and sign it again");
      }
      zone = renumber(zone, requireNonNull(last).next());
    }
    return new Publish(digest ? ZoneDigest.withDigest(zone) : zone);
  }

  private static boolean hasSameRecords(Zone current, Zone zone, boolean ignoreDigest) {
    return ignoreDigest
        ? hasSameRecords(ZoneDigest.withoutDigest(current), ZoneDigest.withoutDigest(zone), false)
        : current.recordCount() == zone.recordCount()
            && ZoneDiff.between(current, zone, 0).isSerialOnly();
  }
}
