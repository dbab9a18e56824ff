package org.zoneferry.simulation;

import java.time.Duration;
import java.time.Instant;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Serial;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;

/**
 * Judges what one secondary serves, by true time and by what the origin published.
 *
 * <p>A copy may be served for the SOA's expire time after the origin last confirmed it, however
 * many servers passed that confirmation on. There are two allowances. An alarm may ring {@link
 * VirtualTimers#MAX_LATENESS} late. And a clock that is set back goes unnoticed for up to a second:
 * the zone may expire that much late, and an expiry time that is passed on within that second, or
 * is not yet corrected on disk at a crash, may be late by the size of the step.
 */
final class Auditor {
  private static final long TO_NOTICE_A_STEP = Duration.ofSeconds(1).toNanos();

  /** Noticing, and then the slowest commits. */
  private static final long TO_STORE_A_STEP = Duration.ofSeconds(4).toNanos();

  private final World world;
  private final Origin origin;
  private final Peer server;
  private long mayServeUntil;
  private long setBackAt = Long.MIN_VALUE / 2;
  private long setBackBy;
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
    entry = now;
    if (now instanceof Catalog.Served served) {
      checkExpiry();
      if (served.zone() != verified) {
        checkVersion(served.zone());
        verified = served.zone();
      }
    }
  }

  void confirmed(long until) {
    mayServeUntil = Math.max(mayServeUntil, until);
  }

  /** An expired copy gives way to any serial, which is the only time that a server may go back. */
  void fetchedWhole(Serial serial, Instant ownTime) {
    if (entry == Catalog.Unavailable.EXPIRED
        || (entry instanceof Catalog.Served served && !ownTime.isBefore(served.expires()))) {
      oldestAllowed = Math.min(oldestAllowed, origin.published(serial).index());
    }
  }

  long vouchesUntil() {
    return mayServeUntil + (wasSetBackWithin(TO_NOTICE_A_STEP) ? setBackBy : 0);
  }

  void clockSetBack(Duration size) {
    setBackAt = world.queue.now();
    setBackBy = size.toNanos();
  }

  void crashed() {
    mayServeUntil += wasSetBackWithin(TO_STORE_A_STEP) ? setBackBy : 0;
    verified = null;
  }

  AssertionError violation(String what) {
    return new AssertionError(
        "at %.3f s, %s %s".formatted(world.queue.now() / 1e9, server.host(), what));
  }

  private boolean wasSetBackWithin(long time) {
    return world.queue.now() - setBackAt <= time;
  }

  private void checkExpiry() {
    long late = world.queue.now() - mayServeUntil;
    long slack = VirtualTimers.MAX_LATENESS.toNanos();
    if (late > slack + (wasSetBackWithin(TO_NOTICE_A_STEP + slack) ? TO_NOTICE_A_STEP : 0)) {
      throw violation("serves the zone %.3f s past its expiry".formatted(late / 1e9));
    }
  }

  private void checkVersion(Zone zone) {
    Origin.Published version = origin.published(zone.serial());
    if (version == null || !version.records().equals(ZoneRecords.of(zone))) {
      throw violation("serves records that were never published as serial " + zone.serial());
    }
    if (version.index() < oldestAllowed) {
      throw violation("went back to serial " + zone.serial());
    }
    oldestAllowed = version.index();
  }
}
