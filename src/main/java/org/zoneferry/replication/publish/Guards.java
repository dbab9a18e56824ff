package org.zoneferry.replication.publish;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.ZoneProblem;
import org.zoneferry.zone.integrity.DnssecValidator;
import org.zoneferry.zonefile.TrustAnchorFile;

/** The stages that hold a version back for the operator to approve. */
final class Guards {
  private static final int GUARDED_MEMBERS = 10;

  private Guards() {}

  static Verdict memberLoss(Proposal proposal) {
    CatalogZone old = proposal.before().members();
    CatalogZone list = proposal.members();
    if (list == null || old == null || old.members().size() < GUARDED_MEMBERS) {
      return proposal;
    }
    int before = old.members().size();
    long lost =
        old.members().keySet().stream().filter(name -> !list.members().containsKey(name)).count();
    return lost * 100 <= before * proposal.settings().guard().maxMemberLoss()
        ? proposal
        : stop(
            proposal,
            "it drops %d of %d members, more than guard.max-member-loss allows"
                .formatted(lost, before));
  }

  static Verdict shrinkage(Proposal proposal) {
    int before = proposal.before().records();
    long lost = (long) before - proposal.zone().recordCount();
    return lost * 100 <= before * proposal.settings().guard().maxShrink()
        ? proposal
        : stop(
            proposal,
            "it shrinks the zone from %d to %d records (by %d%%), more than guard.max-shrink allows"
                .formatted(before, before - lost, lost * 100 / before));
  }

  static Verdict signatures(Proposal proposal) {
    if (!validates(proposal.settings().guard()) || !proposal.input().isGuarded()) {
      return proposal;
    }
    try {
      Path file = proposal.settings().guard().trustAnchor();
      List<ResourceRecord> anchors =
          file == null ? List.of() : TrustAnchorFile.read(file, proposal.config().name());
      List<ZoneProblem> problems =
          DnssecValidator.validate(proposal.zone(), anchors, proposal.now());
      String more = problems.size() > 1 ? ", and more" : "";
      return problems.isEmpty()
          ? proposal
          : stop(proposal, "it fails DNSSEC validation (" + problems.get(0) + more + ")");
    } catch (IOException e) {
      return new Verdict.Rejected("guard.trust-anchor cannot be used: " + e.getMessage());
    }
  }

  static boolean validates(ZoneSettings.Guard guard) {
    return guard.dnssec() || guard.trustAnchor() != null;
  }

  private static Verdict stop(Proposal proposal, String reason) {
    if (!proposal.input().isGuarded()) {
      return proposal;
    }
    return proposal.input().isUpdate()
        ? new Verdict.Rejected(reason)
        : new Verdict.Stopped(proposal.zone(), reason);
  }
}
