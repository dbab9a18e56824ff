package org.zoneferry.answer;

import static java.util.Objects.requireNonNull;

import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Nsec3Parameters;
import org.zoneferry.zone.Zone;

/**
 * Collects the NSEC (RFC 4035 section 3.1.3) or NSEC3 (RFC 5155 section 7.2) records that prove a
 * response, and writes each once, after the last answer. It does nothing for an unsigned response.
 *
 * <p>A name lies from {@code at} to {@code end}; its closest encloser starts at {@code encloserAt}.
 */
final class Denials {
  /** Bounds the walk past the records of another chain during a change of parameters. */
  private static final int MAX_FOREIGN_HASHES = 64;

  private final RrsetWriter rrsets;
  private final List<Node> proofs = new ArrayList<>();
  private final WildcardName wildcard = new WildcardName();
  private final byte[] hashed = new byte[Name.MAX_LENGTH + Long.BYTES];
  private @Nullable MessageDigest sha1;
  private int proofType;

  Denials(RrsetWriter rrsets) {
    this.rrsets = rrsets;
  }

  /** The name does not exist, and no wildcard stands in for it. */
  void noName(Zone zone, byte[] name, int at, int encloserAt, int end) {
    if (!rrsets.isSigned()) {
      return;
    }
    int proven = encloserAt;
    if (zone.nsec3() == null) {
      cover(zone, name, at, end - at);
    } else {
      proven = closestProvableEncloser(zone, name, at, encloserAt, end);
    }
    cover(zone, wildcard.below(name, proven, end), 0, wildcard.length());
  }

  /** The name does not exist, so a wildcard may answer for it. */
  void noCloserMatch(Zone zone, byte[] name, int at, int encloserAt, int end) {
    if (rrsets.isSigned()) {
      int covered = zone.nsec3() == null ? at : WireNames.childOf(name, at, encloserAt);
      cover(zone, name, covered, end - covered);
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
      Node node =
          zone.find(name, at, end - at); // quicker than a search, for all but empty non-terminals
      add(
          node != null && node.has(Type.NSEC)
              ? node
              : zone.floor(Type.NSEC, name, at, end - at, true),
          Type.NSEC);
    }
    if (encloserAt != at) {
      cover(zone, wildcard.below(name, encloserAt, end), 0, wildcard.length());
    }
  }

  void flush() {
    if (!proofs.isEmpty()) {
      for (Node proof : proofs) {
        rrsets.require(Section.AUTHORITY, proof, proofType);
      }
      proofs.clear();
    }
  }

  /**
   * Proves the nearest ancestor that has a NSEC3 record, and that nothing closer has one. With
   * opt-out it can lie above the closest encloser. Returns where it starts.
   */
  private int closestProvableEncloser(Zone zone, byte[] name, int at, int encloserAt, int end) {
    Nsec3Parameters chain = requireNonNull(zone.nsec3());
    for (int encloser = encloserAt; ; encloser += name[encloser] + 1) {
      Node match = zone.find(hashed, 0, hash(zone, chain, name, encloser, end - encloser));
      if (match != null && chain.includes(match)) {
        add(match, Type.NSEC3);
      } else if (end - encloser > zone.origin().length()) {
        continue;
      }
      if (encloser != at) {
        int closer = WireNames.childOf(name, at, encloser);
        cover(zone, name, closer, end - closer);
      }
      return encloser;
    }
  }

  /** Adds the record that matches a name or covers it. */
  private void cover(Zone zone, byte[] name, int at, int length) {
    Nsec3Parameters chain = zone.nsec3();
    if (chain == null) {
      add(zone.floor(Type.NSEC, name, at, length, true), Type.NSEC);
      return;
    }
    int hashedLength = hash(zone, chain, name, at, length);
    Node node = zone.floor(Type.NSEC3, hashed, 0, hashedLength, true);
    for (int step = 0; step < MAX_FOREIGN_HASHES; step++) {
      if (node == null) {
        Arrays.fill(
            hashed, 1, 1 + Nsec3Parameters.LABEL_LENGTH, (byte) 0xff); // the chain is a ring
        node = zone.floor(Type.NSEC3, hashed, 0, hashedLength, true);
      } else if (chain.includes(node)) {
        add(node, Type.NSEC3);
        return;
      } else {
        node = zone.floor(Type.NSEC3, node.page(), node.nameAt(), node.nameLength(), false);
      }
    }
  }

  private int hash(Zone zone, Nsec3Parameters chain, byte[] name, int at, int length) {
    if (sha1 == null) {
      sha1 = Nsec3Parameters.newDigest();
    }
    return chain.hashOwner(sha1, name, at, length, zone.origin(), hashed);
  }

  private void add(@Nullable Node proof, int type) {
    if (proof != null && !proofs.contains(proof)) {
      proofs.add(proof);
      proofType = type;
    }
  }
}
