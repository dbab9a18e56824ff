package org.zoneferry.sign;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.sign.crypto.SigningKey;
import org.zoneferry.zone.Node;

/** Makes the RRSIG records of one version (RFC 4034 section 3). */
record Rrsigs(Name origin, SigningPlan plan) {
  static final int EXPIRATION = 8;
  static final int INCEPTION = 12;
  private static final int ALGORITHM = 2;
  static final int TAG = 16;
  private static final int SIGNER = 18;

  /**
   * The signatures of an RRset in canonical order. Those of the served node stay while they are
   * fresh and the RRset is the same, TTL included.
   */
  List<ResourceRecord> of(List<ResourceRecord> set, @Nullable Node served) {
    int type = set.get(0).type();
    List<SigningKey> keys =
        OwnedTypes.isOfKeys(type) && !set.get(0).owner().equals(origin)
            ? plan.zoneSigners()
            : plan.signersOf(type);
    List<ResourceRecord> old =
        served != null && served.records(type).equals(set) ? served.records(Type.RRSIG) : List.of();
    List<ResourceRecord> signatures = new ArrayList<>(keys.size());
    for (SigningKey key : keys) {
      signatures.add(
          old.stream()
              .filter(it -> isBy(key, type, it.rdata()) && plan.isFresh(it.rdata(), 0))
              .findAny()
              .orElseGet(() -> make(set, key)));
    }
    return signatures;
  }

  private static boolean isBy(SigningKey key, int type, byte[] rdata) {
    return Octets.u16(rdata, 0) == type
        && Octets.u16(rdata, TAG) == key.tag()
        && rdata[ALGORITHM] == key.algorithm().number();
  }

  private ResourceRecord make(List<ResourceRecord> set, SigningKey key) {
    ResourceRecord first = set.get(0);
    Name owner = first.owner().toLowerCase();
    int head = SIGNER + origin.length();
    int length = head;
    for (ResourceRecord record : set) {
      length += record.wireLength();
    }
    ByteBuffer data =
        ByteBuffer.allocate(length)
            .putShort((short) first.type())
            .put((byte) key.algorithm().number());
    data.put((byte) (owner.labelCount() - (owner.isWildcard() ? 1 : 0))).putInt(first.ttl());
    data.putInt(plan.expiration(owner))
        .putInt(plan.inception())
        .putShort((short) key.tag())
        .put(origin.toLowerCase().wire());
    for (ResourceRecord record : set) {
      data.put(owner.wire())
          .putShort((short) record.type())
          .putShort((short) DnsClass.IN)
          .putInt(first.ttl());
      data.putShort((short) record.rdata().length).put(record.canonicalRdata());
    }
    byte[] signature = key.sign(data.array());
    byte[] rdata =
        ByteBuffer.allocate(head + signature.length)
            .put(data.array(), 0, head)
            .put(signature)
            .array();
    return new ResourceRecord(first.owner(), Type.RRSIG, first.ttl(), rdata);
  }
}
