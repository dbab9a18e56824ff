package org.zoneferry.replication;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.CatalogConsumer;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneDiff;
import org.zoneferry.zone.ZoneProblem;
import org.zoneferry.zone.integrity.DnssecValidator;
import org.zoneferry.zone.integrity.ZoneDigest;
import org.zoneferry.zonefile.TrustAnchorFile;

/** The checks and guards that stand between a candidate and the store. Any thread may run it. */
record Inspection(
    ZoneConfig config,
    @Nullable Zone current,
    @Nullable CatalogZone currentMembers,
    Candidate candidate) {

  /** A change this small is worth a delta however small the zone. */
  private static final int ALWAYS_INCREMENTAL = 1000;

  private static final int GUARDED_MEMBERS = 10;

  sealed interface Verdict {}

  /** {@code members} is set for a catalog zone. */
  record Passed(Change change, @Nullable CatalogZone members) implements Verdict {}

  /** It is valid, but needs the operator's approval. */
  record Stopped(String reason) implements Verdict {}

  record Rejected(String cause) implements Verdict {}

  /** The most changed records for which IXFR is a better way to get this zone than AXFR. */
  static int deltaLimit(Zone zone) {
    return Math.max(ALWAYS_INCREMENTAL, zone.recordCount() / 2);
  }

  static boolean isCatalogZone(ZoneConfig config) {
    return config.catalog() != null || config.source() instanceof ZoneSource.ProducedCatalog;
  }

  /** About how many records {@link #run} must read. */
  long cost() {
    if (config.settings().guard().dnssec() || config.settings().guard().trustAnchor() != null) {
      return Long.MAX_VALUE;
    }
    boolean readsAll =
        candidate.change() == null
            || isCatalogZone(config)
            || config.settings().zonemd() != ZoneSettings.Zonemd.OFF;
    return readsAll
        ? (long) candidate.zone().recordCount() + (current == null ? 0 : current.recordCount())
        : 0;
  }

  Verdict run(Instant now) {
    Zone zone = candidate.zone();
    CatalogZone members;
    try {
      members = isCatalogZone(config) ? CatalogZone.parse(zone) : null;
    } catch (InvalidZoneException e) {
      return new Rejected(
          "the catalog zone is broken (" + e.getMessage() + "), so its members stay as they are");
    }
    if (!(candidate.origin() instanceof Candidate.Chosen)) {
      Optional<Verdict> objection =
          checkDigest()
              .or(() -> checkMemberCount(members))
              .or(() -> guardMembers(members))
              .or(this::guardSize)
              .or(() -> guardSignatures(now));
      if (objection.isPresent()) {
        return objection.get();
      }
    }
    Change change = candidate.change();
    if (change == null) {
      change =
          current == null
              ? new Change(0, zone.recordCount() - 1, null)
              : ZoneDiff.between(current, zone, deltaLimit(zone));
    }
    return new Passed(change, members);
  }

  private Optional<Verdict> checkDigest() {
    ZoneSettings.Zonemd policy = config.settings().zonemd();
    if (policy != ZoneSettings.Zonemd.VERIFY && policy != ZoneSettings.Zonemd.REQUIRE) {
      return Optional.empty();
    }
    ZoneDigest.Verdict verdict = ZoneDigest.verify(candidate.zone());
    if (verdict instanceof ZoneDigest.Verdict.Mismatch mismatch) {
      return Optional.of(
          new Rejected(
              "its ZONEMD does not match ("
                  + mismatch.cause()
                  + "): check the zone at its source"));
    }
    if (policy == ZoneSettings.Zonemd.REQUIRE
        && !(verdict instanceof ZoneDigest.Verdict.Verified)) {
      String lack =
          verdict instanceof ZoneDigest.Verdict.Absent
              ? "it has no ZONEMD"
              : "its ZONEMD uses an unsupported scheme or hash";
      return Optional.of(
          new Rejected(
              lack + ", and zonemd is require: add a SHA-384 digest, or set zonemd to verify"));
    }
    return Optional.empty();
  }

  private Optional<Verdict> checkMemberCount(@Nullable CatalogZone members) {
    CatalogConsumer consumer = config.catalog();
    return members == null || consumer == null || members.members().size() <= consumer.maxMembers()
        ? Optional.empty()
        : Optional.of(
            new Rejected(
                "it lists %d members, more than %d: raise catalog.max-members"
                    .formatted(members.members().size(), consumer.maxMembers())));
  }

  private Optional<Verdict> guardMembers(@Nullable CatalogZone members) {
    if (members == null
        || currentMembers == null
        || currentMembers.members().size() < GUARDED_MEMBERS) {
      return Optional.empty();
    }
    int before = currentMembers.members().size();
    long lost =
        currentMembers.members().keySet().stream()
            .filter(name -> !members.members().containsKey(name))
            .count();
    return lost * 100 > before * config.settings().guard().maxMemberLoss()
        ? Optional.of(
            new Stopped(
                "it drops %d of %d members, more than guard.max-member-loss allows"
                    .formatted(lost, before)))
        : Optional.empty();
  }

  private Optional<Verdict> guardSize() {
    int before = current == null ? 0 : current.recordCount();
    long lost = (long) before - candidate.zone().recordCount();
    return lost * 100 > before * config.settings().guard().maxShrink()
        ? Optional.of(
            new Stopped(
                "it shrinks the zone from %d to %d records (by %d%%), more than guard.max-shrink allows"
                    .formatted(before, before - lost, lost * 100 / before)))
        : Optional.empty();
  }

  private Optional<Verdict> guardSignatures(Instant now) {
    Path anchorFile = config.settings().guard().trustAnchor();
    if (!config.settings().guard().dnssec() && anchorFile == null) {
      return Optional.empty();
    }
    try {
      List<ResourceRecord> anchors =
          anchorFile == null ? List.of() : TrustAnchorFile.read(anchorFile, config.name());
      List<ZoneProblem> problems = DnssecValidator.validate(candidate.zone(), anchors, now);
      return problems.stream()
          .findFirst()
          .map(
              first ->
                  new Stopped(
                      "it fails DNSSEC validation ("
                          + first
                          + (problems.size() > 1 ? ", and more" : "")
                          + ")"));
    } catch (IOException e) {
      return Optional.of(new Rejected("guard.trust-anchor cannot be used: " + e.getMessage()));
    }
  }
}
