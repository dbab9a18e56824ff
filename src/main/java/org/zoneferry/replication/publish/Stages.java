package org.zoneferry.replication.publish;

import java.util.List;
import java.util.function.Function;
import org.zoneferry.config.CatalogConsumer;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneDiff;

/** All that stands between a candidate and the store. Any thread may run it. */
public final class Stages {
  /** A change this small is worth a delta however small the zone. */
  private static final int ALWAYS_INCREMENTAL = 1000;

  private static final List<Function<Proposal, Verdict>> IN_ORDER =
      List.of(
          // What came in is verified before anything alters it.
          Digests::verify,
          Stages::readMembers,
          // These make the version that is served.
          Layering::apply,
          Numbering::apply,
          Signing::apply,
          Digests::renew,
          // These judge it.
          Guards::memberLoss,
          Guards::shrinkage,
          Guards::signatures,
          Stages::compare,
          Stages::keepFold);

  private Stages() {}

  /** The most changed records for which IXFR is a better way to get this zone than AXFR. */
  public static int deltaLimit(Zone zone) {
    return Math.max(ALWAYS_INCREMENTAL, zone.recordCount() / 2);
  }

  static Verdict run(Proposal first) {
    Verdict verdict = first;
    for (Function<Proposal, Verdict> stage : IN_ORDER) {
      verdict = verdict instanceof Proposal proposal ? stage.apply(proposal) : verdict;
    }
    return verdict;
  }

  /** About how many records {@link #run} must read. */
  static long cost(Proposal proposal) {
    Copy before = proposal.before();
    boolean readsAll =
        proposal.change() == null
            || proposal.config().isCatalogZone()
            || proposal.zone().apex().has(Type.ZONEMD)
            || proposal.settings().zonemd() != ZoneSettings.Zonemd.OFF;
    long records =
        readsAll
            ? (long) proposal.zone().recordCount() + before.records() + before.updates().size()
            : 0;
    return Guards.validates(proposal.settings().guard()) ? Long.MAX_VALUE : records;
  }

  private static Verdict readMembers(Proposal proposal) {
    if (!proposal.config().isCatalogZone()) {
      return proposal;
    }
    try {
      CatalogZone list = CatalogZone.parse(proposal.zone());
      CatalogConsumer consumer = proposal.config().catalog();
      return consumer == null
              || !proposal.input().isInput()
              || list.members().size() <= consumer.maxMembers()
          ? proposal.listing(list)
          : new Verdict.Rejected(
              "it lists %d members, more than %d: raise catalog.max-members"
                  .formatted(list.members().size(), consumer.maxMembers()));
    } catch (InvalidZoneException e) {
      return new Verdict.Rejected(
          "the catalog zone is broken (" + e.getMessage() + "), so its members stay as they are");
    }
  }

  /** The served version may have been folded since deltas were applied to it. */
  private static Verdict keepFold(Proposal proposal) {
    Zone current = proposal.before().zone();
    Change change = proposal.input().change() == null ? null : proposal.change();
    if (current == null
        || change == null
        || change.delta() == null
        || proposal.zone().sharesPagesWith(current)) {
      return proposal;
    }
    try {
      return proposal.with(current.apply(change.delta()), change);
    } catch (InvalidZoneException e) {
      throw new IllegalStateException("a fold changes no record", e);
    }
  }

  private static Verdict compare(Proposal proposal) {
    Zone current = proposal.before().zone();
    Zone zone = proposal.zone();
    if (current == null) {
      return proposal.with(zone, new Change(0, zone.recordCount() - 1, null));
    }
    Change known = proposal.change();
    Change change = known != null ? known : ZoneDiff.between(current, zone, deltaLimit(zone));
    boolean same = change.isSerialOnly() && zone.serial().equals(current.serial());
    boolean asked = !proposal.input().isInput() && !proposal.input().isUpdate();
    return same && !asked ? new Verdict.Same(proposal) : proposal.with(zone, change);
  }
}
