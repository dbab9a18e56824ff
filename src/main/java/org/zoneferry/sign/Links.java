package org.zoneferry.sign;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.SignSettings.Denial;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;
import org.zoneferry.sign.crypto.SigningException;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Nsec3Parameters;
import org.zoneferry.zone.Zone;

/** The records of a NSEC or NSEC3 chain, and which names have one. */
record Links(Zone zone, Denial denial) {
  private static final Nsec3Parameters PLAIN = new Nsec3Parameters(0, new byte[0]);
  private static final String BASE32HEX = "0123456789abcdefghijklmnopqrstuv";
  private static final byte SHA1 = 1;
  private static final int HASH_LENGTH = 20;
  private static final int HASH_AT = 6;

  Links {
    if (denial != Denial.NSEC
        && zone.origin().length() + 1 + Nsec3Parameters.LABEL_LENGTH > Name.MAX_LENGTH) {
      throw new SigningException(
          "the zone's name leaves no room for NSEC3's hashes: set sign.denial to nsec");
    }
  }

  int type() {
    return denial == Denial.NSEC ? Type.NSEC : Type.NSEC3;
  }

  /** RFC 9077. */
  int ttl() {
    return (int) Math.min(zone.soa().minimum(), zone.soaRecord().ttl());
  }

  List<ResourceRecord> parameters() {
    return denial == Denial.NSEC
        ? List.of()
        : List.of(
            new ResourceRecord(
                zone.origin(), Type.NSEC3PARAM, ttl(), new byte[] {SHA1, 0, 0, 0, 0}));
  }

  static boolean isCut(@Nullable Node node) {
    return node != null && (node.isDelegation() || node.has(Type.DNAME));
  }

  /** Whether a delegation or a DNAME above it hides a name. */
  boolean isHidden(Name name) {
    for (Name above = name; !above.equals(zone.origin()); ) {
      above = above.parent();
      if (isCut(zone.find(above))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a visible name has a link. Under opt-out all empty non-terminals keep theirs, as RFC
   * 5155 section 7.1 allows, so that none depends on what lies below it.
   */
  boolean includes(Node node) {
    if (!OwnedTypes.hasData(node)) {
      return denial != Denial.NSEC && node.hasChildren();
    }
    return denial != Denial.OPT_OUT || !node.isDelegation() || node.has(Type.DS);
  }

  /** Where the link of a name stands. */
  Name ownerFor(Name name) {
    if (denial == Denial.NSEC) {
      return name;
    }
    byte[] owner = new byte[Name.MAX_LENGTH + Long.BYTES];
    PLAIN.hashOwner(
        Nsec3Parameters.newDigest(), name.wire(), 0, name.length(), zone.origin(), owner);
    return Name.copyOf(owner, 0);
  }

  /** The type bitmap for a name with these records (RFC 4034 section 4.1.2). */
  byte[] bitmap(List<ResourceRecord> records, boolean delegation) {
    TreeSet<Integer> types = new TreeSet<>();
    records.stream()
        .map(ResourceRecord::type)
        .filter(type -> !delegation || type == Type.NS || type == Type.DS)
        .forEach(types::add);
    if (denial == Denial.NSEC) {
      types.add(Type.NSEC);
    }
    if (types.size() > (delegation ? 1 : 0)) {
      types.add(Type.RRSIG);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    while (!types.isEmpty()) {
      int window = types.first() >> Byte.SIZE;
      SortedSet<Integer> within = types.headSet((window + 1) << Byte.SIZE);
      byte[] bits = new byte[(within.last() & 0xff) / Byte.SIZE + 1];
      within.forEach(
          type -> bits[(type & 0xff) / Byte.SIZE] |= (byte) (0x80 >> (type % Byte.SIZE)));
      out.write(window);
      out.write(bits.length);
      out.writeBytes(bits);
      within.clear();
    }
    return out.toByteArray();
  }

  ResourceRecord link(Name owner, Name next, byte[] bitmap) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    if (denial == Denial.NSEC) {
      out.writeBytes(next.toLowerCase().wire());
    } else {
      out.writeBytes(
          new byte[] {SHA1, (byte) (denial == Denial.OPT_OUT ? 1 : 0), 0, 0, 0, HASH_LENGTH});
      out.writeBytes(
          regroup(
              next.firstLabel(),
              digit -> BASE32HEX.indexOf(WireNames.lowerCase((byte) digit)),
              5,
              Byte.SIZE,
              octet -> octet));
    }
    out.writeBytes(bitmap);
    return new ResourceRecord(owner, type(), ttl(), out.toByteArray());
  }

  Name nextOf(ResourceRecord link) {
    byte[] rdata = link.rdata();
    return denial == Denial.NSEC
        ? Name.copyOf(rdata, 0)
        : zone.origin()
            .child(
                regroup(
                    Arrays.copyOfRange(rdata, HASH_AT, HASH_AT + HASH_LENGTH),
                    octet -> octet,
                    Byte.SIZE,
                    5,
                    BASE32HEX::charAt));
  }

  byte[] bitmapOf(ResourceRecord link) {
    byte[] rdata = link.rdata();
    return Arrays.copyOfRange(
        rdata,
        denial == Denial.NSEC ? WireNames.length(rdata, 0) : HASH_AT + HASH_LENGTH,
        rdata.length);
  }

  /** The link before an owner in a version's ring. */
  ResourceRecord before(Zone version, Name owner) {
    Node node = version.floor(type(), owner.wire(), 0, owner.length(), false);
    if (node == null) {
      byte[] highest = new byte[Nsec3Parameters.LABEL_LENGTH];
      Arrays.fill(highest, (byte) 0xff);
      Name end = zone.origin().child(highest);
      node = version.floor(type(), end.wire(), 0, end.length(), true);
    }
    if (node == null) {
      throw new SigningException("the " + Type.toText(type()) + " chain is missing");
    }
    return node.records(type()).get(0);
  }

  /** Turns digits of some bits into digits of others, for Base32 in both directions. */
  private static byte[] regroup(
      byte[] digits, IntUnaryOperator read, int from, int to, IntUnaryOperator write) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int pending = 0;
    int bits = 0;
    for (byte digit : digits) {
      pending = pending << from | read.applyAsInt(digit & 0xff);
      for (bits += from; bits >= to; bits -= to) {
        out.write(write.applyAsInt((pending >> (bits - to)) & ((1 << to) - 1)));
      }
    }
    return out.toByteArray();
  }
}
