package org.zoneferry.replication.publish;

import org.zoneferry.update.Layer;
import org.zoneferry.update.Merge;
import org.zoneferry.update.ServerTypes;
import org.zoneferry.zone.Zone;

/** The stage that keeps dynamic updates over the zone's file. */
final class Layering {
  private Layering() {}

  static Verdict apply(Proposal proposal) {
    Candidate.Origin origin = proposal.input().origin();
    Layer layer = proposal.before().updates();
    Zone served = proposal.before().zone();
    if (origin instanceof Candidate.Updated updated) {
      return proposal.with(updated.revision());
    }
    if (origin instanceof Candidate.Resigned) {
      return proposal;
    }
    if (proposal.config().isSecondary()
        || (origin instanceof Candidate.Loaded loaded && loaded.discardsUpdates())) {
      return proposal.with(layer.discarded());
    }
    if (origin instanceof Candidate.Chosen
        && served != null
        && proposal.before().isDynamic(proposal.config())) {
      return proposal.with(
          layer.recording(served, proposal.zone(), ServerTypes.of(proposal.config())));
    }
    if (layer.isEmpty()) {
      return proposal;
    }
    if (proposal.zone().isSigned() && !Signing.applies(proposal)) {
      return new Verdict.Rejected(
          "it is signed, and the updates over it would break its signatures: run reload --discard-updates");
    }
    Merge merge = Merge.of(proposal.zone(), layer);
    return proposal.with(merge.zone(), null).with(merge.revision()).warning(merge.warnings());
  }
}
