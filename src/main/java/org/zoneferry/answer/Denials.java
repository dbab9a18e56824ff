package org.zoneferry.answer;

import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;
import org.zoneferry.zone.ChainSearch;
import org.zoneferry.zone.NodeCursor;
import org.zoneferry.zone.OwnerHashes;
import org.zoneferry.zone.Zone;

/**
 * Collects the NSEC (RFC 4035 section 3.1.3) or NSEC3 (RFC 5155 section 7.2) records that prove a
 * response, and writes each once, after the last answer. It does nothing for an unsigned response.
 *
 * <p>A name lies from {@code at} to {@code end}; its closest encloser starts at {@code encloserAt}.
 */
final class Denials {
  private final RrsetWriter rrsets;
  private final ChainSearch chain;
  private final NodeSet proofs = new NodeSet();
  private final NodeCursor proof = new NodeCursor();
  private int proofType;

  Denials(RrsetWriter rrsets, OwnerHashes hashes) {
    chain = new ChainSearch(hashes);
    this.rrsets = rrsets;
  }

  /** The name does not exist, and no wildcard stands in for it. */
  void noName(Zone zone, byte[] name, int at, int encloserAt, int end) {
    if (!rrsets.isSigned()) {
      return;
    }
    int proven = encloserAt;
    if (zone.nsec3() == null) {
      keep(zone, chain.cover(zone, name, at, end - at, proof));
    } else {
      proven = closestProvableEncloser(zone, name, at, encloserAt, end);
    }
    keep(zone, chain.coverWildcard(zone, name, proven, end - proven, proof));
  }

  /** The name does not exist, so a wildcard may answer for it. */
  void noCloserMatch(Zone zone, byte[] name, int at, int encloserAt, int end) {
    if (rrsets.isSigned()) {
      int covered = zone.nsec3() == null ? at : WireNames.childOf(name, at, encloserAt);
      keep(zone, chain.cover(zone, name, covered, end - covered, proof));
    }
  }

  /** The name, or the wildcard that answers for it, lacks the type. */
  void noData(Zone zone, byte[] name, int at, int encloserAt, int end) {
    if (!rrsets.isSigned()) {
      return;
    }
    if (zone.nsec3() != null) {
      closestProvableEncloser(zone, name, at, encloserAt, end);
    } else if (encloserAt == at) {
      // Only an empty non-terminal takes a search.
      keep(
          zone,
          chain.match(zone, name, at, end - at, proof)
              || chain.cover(zone, name, at, end - at, proof));
    }
    if (encloserAt != at) {
      keep(zone, chain.coverWildcard(zone, name, encloserAt, end - encloserAt, proof));
    }
  }

  void flush() {
    for (int i = 0; i < proofs.size(); i++) {
      proofs.get(i, proof);
      rrsets.require(Section.AUTHORITY, proof, proofType);
    }
    proofs.clear();
  }

  /**
   * Proves the nearest ancestor that has a NSEC3 record, and that nothing closer has one. With
   * opt-out it can lie above the closest encloser. Returns where it starts.
   */
  private int closestProvableEncloser(Zone zone, byte[] name, int at, int encloserAt, int end) {
    int encloser = encloserAt;
    while (!keep(zone, chain.match(zone, name, encloser, end - encloser, proof))
        && end - encloser > zone.origin().length()) {
      encloser += name[encloser] + 1;
    }
    if (encloser != at) {
      int closer = WireNames.childOf(name, at, encloser);
      keep(zone, chain.cover(zone, name, closer, end - closer, proof));
    }
    return encloser;
  }

  /** Keeps the node at {@link #proof} if a search {@code found} one, and returns whether it did. */
  private boolean keep(Zone zone, boolean found) {
    if (found) {
      proofs.add(proof);
      proofType = zone.nsec3() == null ? Type.NSEC : Type.NSEC3;
    }
    return found;
  }
}
