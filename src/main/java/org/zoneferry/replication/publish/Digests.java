package org.zoneferry.replication.publish;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.dns.Type;
import org.zoneferry.store.SavedState;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.integrity.ZoneDigest;

/** The stages that verify and make a zone's ZONEMD record (RFC 8976). */
final class Digests {
  private Digests() {}

  static Verdict verify(Proposal proposal) {
    ZoneSettings.Zonemd policy = proposal.settings().zonemd();
    if (generates(proposal) && proposal.zone().isSigned() && !Signing.applies(proposal)) {
      return new Verdict.Rejected(
          "the zone is signed, so its signer must make its ZONEMD: set zonemd to verify or off");
    }
    if (policy == ZoneSettings.Zonemd.OFF || generates(proposal) || !proposal.input().isInput()) {
      return proposal;
    }
    ZoneDigest.Verdict found = ZoneDigest.verify(proposal.zone());
    if (found instanceof ZoneDigest.Verdict.Mismatch mismatch) {
      return new Verdict.Rejected(
          "its ZONEMD does not match (" + mismatch.cause() + "): check the zone at its source");
    }
    if (policy == ZoneSettings.Zonemd.VERIFY || found instanceof ZoneDigest.Verdict.Verified) {
      return proposal;
    }
    boolean absent = found instanceof ZoneDigest.Verdict.Absent;
    return new Verdict.Rejected(
        (absent ? "it has no ZONEMD" : "its ZONEMD uses an unsupported scheme or hash")
            + ", and zonemd is require: add a SHA-384 digest, or set zonemd to verify");
  }

  /** A digest covers the serial. It follows a new one only if it was right under the old one. */
  static Verdict renew(Proposal proposal) {
    Zone zone = proposal.zone();
    Candidate candidate = proposal.input();
    Zone input = candidate.isUpdate() ? requireNonNull(proposal.before().zone()) : candidate.zone();
    if (Signing.applies(proposal)
        || (!generates(proposal) && (zone == input || !zone.apex().has(Type.ZONEMD)))) {
      return proposal;
    }
    return generates(proposal) || isVerified(input)
        ? proposal.with(ZoneDigest.withDigest(zone), null)
        : proposal.warning(
            List.of(
                "its ZONEMD could not be verified, so it is left as it is and fits no serial: correct it, or set zonemd to generate"));
  }

  /** See {@link SavedState#shape}. */
  static String shape(ZoneConfig config) {
    return config.settings().zonemd() == ZoneSettings.Zonemd.GENERATE ? "zonemd" : "";
  }

  /** A version without the digest that this server replaces anyway. */
  static Zone asInput(Zone zone, Proposal proposal) {
    boolean replaced =
        generates(proposal)
            || (!zone.isSigned()
                && proposal.input().zone().apex().has(Type.ZONEMD)
                && isVerified(zone));
    return replaced ? ZoneDigest.withoutDigest(zone) : zone;
  }

  /** Whether the served version lacks a digest that the settings ask for. */
  static boolean isOwed(Zone current, Proposal proposal) {
    return generates(proposal) && !isVerified(current);
  }

  static boolean generates(Proposal proposal) {
    return proposal.settings().zonemd() == ZoneSettings.Zonemd.GENERATE;
  }

  private static boolean isVerified(Zone zone) {
    return ZoneDigest.verify(zone) instanceof ZoneDigest.Verdict.Verified;
  }
}
