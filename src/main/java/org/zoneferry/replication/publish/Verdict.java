package org.zoneferry.replication.publish;

import org.zoneferry.zone.Zone;

/** What a stage makes of a {@link Proposal}: another proposal, or the end of the way. */
sealed interface Verdict permits Proposal, Verdict.Same, Verdict.Stopped, Verdict.Rejected {
  /** It says what is served already. */
  record Same(Proposal proposal) implements Verdict {}

  /** It is valid, but needs the operator's approval. */
  record Stopped(Zone zone, String reason) implements Verdict {}

  record Rejected(String cause) implements Verdict {}
}
