package org.zoneferry.zone;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Type;

/**
 * Searches the NSEC or NSEC3 chain that a zone uses, for one thread and without allocating. Each
 * search returns whether it found a node, and moves a cursor there.
 */
public final class ChainSearch {
  /** Bounds the walk past the records of another chain during a change of parameters. */
  private static final int MAX_FOREIGN_HASHES = 64;

  private final WildcardName wildcard = new WildcardName();
  private final OwnerHashes hashes;
  private final byte[] hashed;

  /** What nearly every denial in a version needs, so that it is hashed and searched for once. */
  record ApexProofs(@Nullable Node match, @Nullable Node wildcardCover) {}

  public ChainSearch(OwnerHashes hashes) {
    this.hashes = hashes;
    hashed = hashes.owner();
  }

  /** Finds the record that belongs to exactly this name. */
  public boolean match(Zone zone, byte[] name, int at, int length, NodeCursor into) {
    return length == zone.origin().length()
        ? moveTo(apexProofs(zone, into).match, into)
        : searchMatch(zone, name, at, length, into);
  }

  /** Finds the record that matches or covers the wildcard below a name. */
  public boolean coverWildcard(Zone zone, byte[] name, int at, int length, NodeCursor into) {
    return length == zone.origin().length()
        ? moveTo(apexProofs(zone, into).wildcardCover, into)
        : searchWildcard(zone, name, at, length, into);
  }

  /** Finds the record that matches a name or covers it. */
  public boolean cover(Zone zone, byte[] name, int at, int length, NodeCursor into) {
    Nsec3Parameters chain = zone.nsec3();
    if (chain == null) {
      return zone.floor(Type.NSEC, name, at, length, true, into);
    }
    int hashedLength = hashes.hash(chain, zone.origin(), name, at, length);
    boolean found = zone.floor(Type.NSEC3, hashed, 0, hashedLength, true, into);
    for (int step = 0; step < MAX_FOREIGN_HASHES; step++) {
      if (!found) {
        // The chain is a ring.
        Arrays.fill(hashed, 1, 1 + Nsec3Parameters.LABEL_LENGTH, (byte) 0xff);
        found = zone.floor(Type.NSEC3, hashed, 0, hashedLength, true, into);
      } else if (chain.includes(into)) {
        return true;
      } else {
        found = zone.floor(Type.NSEC3, into.page(), into.nameAt(), into.nameLength(), false, into);
      }
    }
    return false;
  }

  private boolean searchMatch(Zone zone, byte[] name, int at, int length, NodeCursor into) {
    Nsec3Parameters chain = zone.nsec3();
    return chain == null
        ? zone.find(name, at, length, into) && into.has(Type.NSEC)
        : zone.find(hashed, 0, hashes.hash(chain, zone.origin(), name, at, length), into)
            && chain.includes(into);
  }

  private boolean searchWildcard(Zone zone, byte[] name, int at, int length, NodeCursor into) {
    return length + 2 <= Name.MAX_LENGTH
        && cover(zone, wildcard.below(name, at, at + length), 0, wildcard.length(), into);
  }

  private ApexProofs apexProofs(Zone zone, NodeCursor scratch) {
    ApexProofs proofs = zone.apexProofs;
    if (proofs == null) {
      byte[] apex = zone.origin().wire();
      proofs =
          new ApexProofs(
              searchMatch(zone, apex, 0, apex.length, scratch) ? scratch.toNode() : null,
              searchWildcard(zone, apex, 0, apex.length, scratch) ? scratch.toNode() : null);
      zone.apexProofs = proofs;
    }
    return proofs;
  }

  private static boolean moveTo(@Nullable Node node, NodeCursor cursor) {
    if (node != null) {
      cursor.moveTo(node);
    }
    return node != null;
  }
}
