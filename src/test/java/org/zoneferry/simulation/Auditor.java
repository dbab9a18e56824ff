package org.zoneferry.simulation;

import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;

/**
 * Judges what one secondary serves, by true time and by what the origin published.
 *
 * <p>A copy may be served for its lifetime after the origin last confirmed it, however many servers
 * passed that confirmation on. There are two allowances. An alarm may ring {@link
 * VirtualTimers#MAX_LATENESS} late, or a second late after a step of the clock. And a stored expiry
 * time that is not yet corrected for a step back at a crash may be late by the size of the step.
 *
 * <p>A copy must be served for as long as its last good check allows, unless the clock has gone
 * forward since and stayed there.
 */
final class Auditor {
  private static final long TO_NOTICE_A_STEP =
      Duration.ofSeconds(1).plus(VirtualTimers.MAX_LATENESS).toNanos();

  /** Noticing, and then the slowest commits. */
  static final long TO_STORE_A_STEP = Duration.ofSeconds(10).toNanos();

  private final World world;
  private final Origin origin;
  private final Peer server;
  private long mayServeUntil;
  private long mustServeUntil;
  private long steppedAt = Long.MIN_VALUE / 2;
  private long setBackAt = Long.MIN_VALUE / 2;
  private long setBackBy;
  private boolean inGlitch;
  private boolean startedInGlitch;
  private int oldestAllowed;
  private Catalog.Entry entry;
  private Zone verified;

  Auditor(World world, Origin origin, Peer server) {
    this.world = world;
    this.origin = origin;
    this.server = server;
  }

  void inspect(Catalog.Entry now) {
    if (now == Catalog.Unavailable.EXPIRED && entry instanceof Catalog.Served) {
      world.count(World.Figure.EXPIRIES);
    }
    if (hasCopy(entry) && !hasCopy(now) && !world.theme.mayLoseTheZone()) {
      throw violation("stopped serving a zone that it is meant to have");
    }
    entry = now;
    if (now instanceof Catalog.Served served) {
      checkExpiry();
      if (served.zone() != verified) {
        checkVersion(served.zone());
        verified = served.zone();
      }
    } else if (now != Catalog.Unavailable.EXPIRED) {
      mustServeUntil = 0;
    } else if (world.queue.now() < mustServeUntil && !inGlitch && !hasJustStepped()) {
      throw violation(
          "calls the zone expired %.3f s early"
              .formatted((mustServeUntil - world.queue.now()) / 1e9));
    }
  }

  void confirmed(long until) {
    mayServeUntil = Math.max(mayServeUntil, until);
  }

  /** A check has found the served version current, and the server has taken note of it. */
  void promised(long until) {
    mustServeUntil = until;
  }

  /** An expired copy gives way to any serial, which is the only time that a server may go back. */
  void fetchedWhole(Serial serial, Instant ownTime, boolean forced) {
    if (forced
        || entry == Catalog.Unavailable.EXPIRED
        || (entry instanceof Catalog.Served served && !ownTime.isBefore(served.expires()))) {
      origin
          .published(serial)
          .forEach(version -> oldestAllowed = Math.min(oldestAllowed, version.index()));
    }
  }

  void copyDeleted() {
    if (world.theme != World.Theme.DROPS) {
      throw violation("deleted its copy, though no catalog zone dropped it");
    }
    oldestAllowed = 0;
  }

  long vouchesUntil() {
    return mayServeUntil;
  }

  void clockStepped(Duration step) {
    steppedAt = world.queue.now();
    if (!step.isNegative()) {
      mustServeUntil = 0;
    } else if (hasCopy(entry)) {
      setBackAt = world.queue.now();
      setBackBy = -step.toNanos();
    } else {
      mayServeUntil -= step.toNanos(); // nobody corrects the stored times of a zone that is away
    }
  }

  void glitch(boolean begins) {
    steppedAt = world.queue.now();
    inGlitch = begins;
    if (!begins && startedInGlitch) { // to such a server, the end of it is a step that stays
      mustServeUntil = 0;
    }
    startedInGlitch = false;
  }

  void crashed() {
    mayServeUntil += world.queue.now() - setBackAt <= TO_STORE_A_STEP ? setBackBy : 0;
    mustServeUntil = 0;
    verified = null;
    entry = null;
  }

  void started() {
    startedInGlitch = inGlitch;
  }

  AssertionError violation(String what) {
    return new AssertionError(
        "at %.3f s, %s %s".formatted(world.queue.now() / 1e9, server.host(), what));
  }

  private static boolean hasCopy(Catalog.Entry entry) {
    return entry != null && entry != Catalog.Unavailable.EMPTY;
  }

  private boolean hasJustStepped() {
    return world.queue.now() - steppedAt <= TO_NOTICE_A_STEP;
  }

  private void checkExpiry() {
    long late = world.queue.now() - mayServeUntil;
    long slack = VirtualTimers.MAX_LATENESS.plusMillis(1).toNanos();
    if (late > slack + (hasJustStepped() ? TO_NOTICE_A_STEP : 0)) {
      throw violation("serves the zone %.3f s past its expiry".formatted(late / 1e9));
    }
  }

  private void checkVersion(Zone zone) {
    Set<ResourceRecord> records = ZoneRecords.of(zone);
    Origin.Published version =
        origin.published(zone.serial()).stream()
            .filter(candidate -> candidate.records().equals(records))
            .findFirst()
            .orElseThrow(
                () ->
                    violation(
                        "serves records that were never published as serial " + zone.serial()));
    if (version.index() < oldestAllowed) {
      throw violation("went back to serial " + zone.serial());
    }
    oldestAllowed = version.index();
    mustServeUntil = 0; // a new version brings its own time
  }
}
