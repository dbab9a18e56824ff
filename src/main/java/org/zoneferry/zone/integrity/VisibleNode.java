package org.zoneferry.zone.integrity;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/** A node that no delegation or DNAME above it hides, and what DNSSEC expects of it. */
record VisibleNode(Node node) {
  static List<VisibleNode> inCanonicalOrder(Zone zone) {
    List<VisibleNode> visible = new ArrayList<>();
    Name cut = null;
    for (Node node : zone.sortedNodes()) {
      VisibleNode candidate = new VisibleNode(node);
      if (cut == null || !WireNames.isWithin(node.page(), node.nameAt(), node.nameLength(), cut)) {
        visible.add(candidate);
        cut = node.isDelegation() || node.has(Type.DNAME) ? node.name() : null;
      } else if (cut.equals(zone.origin()) && candidate.isHashedName()) {
        visible.add(candidate); // a DNAME at the apex does not hide the NSEC3 chain
      }
    }
    return visible;
  }

  Name name() {
    return node.name();
  }

  boolean isInsecureDelegation() {
    return node.isDelegation() && !node.has(Type.DS);
  }

  /** Whether the name exists only to hold a NSEC3 record. */
  boolean isHashedName() {
    return node.has(Type.NSEC3) && !node.hasChildren() && listedTypes().isEmpty();
  }

  /** The types that need a signature (RFC 4035 section 2.2). */
  BitSet signedTypes() {
    BitSet types = new BitSet();
    boolean delegation = node.isDelegation();
    for (int record = node.first(), end = node.end(); record < end; record = node.next(record)) {
      int type = node.type(record);
      if (delegation ? type == Type.DS || type == Type.NSEC : type != Type.RRSIG) {
        types.set(type);
      }
    }
    return types;
  }

  /**
   * The types that its NSEC or NSEC3 record must list (RFC 4035 section 2.3, RFC 5155 section 7.1).
   */
  BitSet listedTypes() {
    BitSet types = signedTypes();
    types.clear(Type.NSEC3);
    types.set(Type.RRSIG, !types.isEmpty());
    types.set(Type.NS, node.has(Type.NS));
    return types;
  }

  /** How the type bitmap that ends {@code rdata} differs from {@link #listedTypes}, if it does. */
  Optional<String> findBitmapFault(byte[] rdata, int bitmapAt) {
    BitSet listed = new BitSet();
    int at = bitmapAt;
    while (at + 2 <= rdata.length && at + 2 + Octets.u8(rdata, at + 1) <= rdata.length) {
      int length = Octets.u8(rdata, at + 1);
      for (int bit = 0; bit < length * Byte.SIZE; bit++) {
        if ((rdata[at + 2 + bit / Byte.SIZE] & (0x80 >> (bit % Byte.SIZE))) != 0) {
          listed.set((Octets.u8(rdata, at) << Byte.SIZE) + bit);
        }
      }
      at += 2 + length;
    }
    if (at != rdata.length) {
      return Optional.of("the record's list of types is malformed");
    }
    BitSet present = listedTypes();
    return listed.equals(present)
        ? Optional.empty()
        : Optional.of(
            "the record lists " + toText(listed) + ", but the name has " + toText(present));
  }

  private static String toText(BitSet types) {
    return types.isEmpty()
        ? "no types"
        : types.stream().mapToObj(Type::toText).collect(Collectors.joining(" "));
  }
}
