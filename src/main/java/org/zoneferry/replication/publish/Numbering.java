package org.zoneferry.replication.publish;

import org.zoneferry.store.Version;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneDiff;

/** The stage that gives a version its serial, and the ways in which it does so. */
public enum Numbering {
  /** The serial is not ours to judge. */
  KEPT,
  /** The file's serial must rise with every change. */
  AS_WRITTEN,
  /** Changed records get the next serial, unless the file's is higher. */
  AUTOMATIC,
  /** As automatic, and even unchanged records are published. */
  FORCED;

  static Verdict apply(Proposal proposal) {
    Numbering asked = proposal.input().origin().numbering();
    Numbering numbering =
        asked == AS_WRITTEN && !proposal.before().updates().isEmpty() ? AUTOMATIC : asked;
    Zone zone = proposal.zone();
    Zone current = proposal.before().zone();
    Version last = proposal.before().version();
    if (numbering == KEPT
        || Signing.applies(proposal)
        || last == null
        || zone.serial().isNewerThan(last.serial())
        || (current == null && numbering == AS_WRITTEN)) {
      return proposal;
    }
    if (numbering != FORCED
        && current != null
        && isSame(Digests.asInput(current, proposal), Digests.asInput(zone, proposal))) {
      return Digests.isOwed(current, proposal) ? next(proposal, last) : new Verdict.Same(proposal);
    }
    return numbering != AS_WRITTEN
        ? next(proposal, last)
        : new Verdict.Rejected(
            "its records changed, but its serial is not above the served %s: raise the serial, run reload --force, or set serial: auto"
                .formatted(last.serial()));
  }

  private static Verdict next(Proposal proposal, Version last) {
    return proposal.zone().isSigned()
        ? new Verdict.Rejected(
            "the zone is signed, so a new serial would break the SOA's signature: raise the serial above %s and sign it again"
                .formatted(last.serial()))
        : proposal.with(proposal.zone().withSerial(last.serial().next()), null);
  }

  private static boolean isSame(Zone current, Zone zone) {
    return current.recordCount() == zone.recordCount()
        && ZoneDiff.between(current, zone, 0).isSerialOnly();
  }
}
