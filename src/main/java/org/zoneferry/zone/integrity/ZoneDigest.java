package org.zoneferry.zone.integrity;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/** Message digests for zones (RFC 8976), in the SIMPLE scheme. */
public final class ZoneDigest {
  private static final int SIMPLE = 1;
  private static final int SHA_384 = 1;
  private static final int SHA_512 = 2;

  // Offsets in ZONEMD data, which starts with the serial.
  private static final int SCHEME = 4;
  private static final int HASH = 5;
  private static final int DIGEST = 6;

  /** What a zone's ZONEMD records say about it. */
  public sealed interface Verdict {
    record Absent() implements Verdict {}

    record Verified() implements Verdict {}

    /** Every record has a scheme or a hash that is unknown here, which is no sign of damage. */
    record Unsupported() implements Verdict {}

    record Mismatch(String cause) implements Verdict {}
  }

  private ZoneDigest() {}

  /** Section 4: one matching record is enough. Signatures are not checked. */
  public static Verdict verify(Zone zone) {
    List<ResourceRecord> records = zone.apex().records(Type.ZONEMD);
    Verdict verdict = records.isEmpty() ? new Verdict.Absent() : new Verdict.Unsupported();
    for (int hash : new int[] {SHA_384, SHA_512}) {
      List<byte[]> claims =
          records.stream()
              .map(ResourceRecord::rdata)
              .filter(
                  rdata -> rdata.length >= DIGEST && rdata[SCHEME] == SIMPLE && rdata[HASH] == hash)
              .toList();
      if (!claims.isEmpty() && !(verdict instanceof Verdict.Verified)) {
        verdict = verify(zone, hash, claims);
      }
    }
    return verdict;
  }

  private static Verdict verify(Zone zone, int hash, List<byte[]> claims) {
    if (claims.size() > 1) {
      return new Verdict.Mismatch(
          "the zone has more than one ZONEMD record for " + algorithm(hash));
    }
    byte[] claim = claims.get(0);
    long serial = Octets.u32(claim, 0);
    if (serial != zone.serial().value()) {
      return new Verdict.Mismatch(
          "the ZONEMD record is for serial " + serial + ", but the zone has " + zone.serial());
    }
    byte[] digest = digest(zone, hash);
    return Arrays.equals(digest, 0, digest.length, claim, DIGEST, claim.length)
        ? new Verdict.Verified()
        : new Verdict.Mismatch(
            "the zone's records do not match the "
                + algorithm(hash)
                + " digest in its ZONEMD record");
  }

  /** The zone with one fresh SHA-384 record in place of any at its apex, under the same serial. */
  public static Zone withDigest(Zone zone) {
    byte[] digest = digest(zone, SHA_384);
    byte[] rdata =
        ByteBuffer.allocate(DIGEST + digest.length)
            .putInt((int) zone.serial().value())
            .put((byte) SIMPLE)
            .put((byte) SHA_384)
            .put(digest)
            .array();
    return replaceDigests(
        zone,
        List.of(new ResourceRecord(zone.origin(), Type.ZONEMD, zone.soaRecord().ttl(), rdata)));
  }

  /** The zone with no ZONEMD record at its apex, under the same serial. */
  public static Zone withoutDigest(Zone zone) {
    return zone.apex().has(Type.ZONEMD) ? replaceDigests(zone, List.of()) : zone;
  }

  private static Zone replaceDigests(Zone zone, List<ResourceRecord> digests) {
    ResourceRecord soa = zone.soaRecord();
    try {
      return zone.apply(new Delta(soa, zone.apex().records(Type.ZONEMD), soa, digests));
    } catch (InvalidZoneException e) {
      throw new IllegalStateException("a change of digest always applies", e);
    }
  }

  /** Section 3.3. A node already holds its records in canonical order, without duplicates. */
  private static byte[] digest(Zone zone, int hash) {
    MessageDigest digest = newDigest(hash);
    byte[] owner = new byte[Name.MAX_LENGTH];
    for (Node node : zone.sortedNodes()) {
      byte[] page = node.page();
      System.arraycopy(page, node.nameAt(), owner, 0, node.nameLength());
      WireNames.toLowerCase(owner, 0, node.nameLength());
      for (int record = node.first(), end = node.end(); record < end; record = node.next(record)) {
        if (!node.has(Type.SOA) || !isDigestOrItsSignature(node, record)) {
          digest.update(owner, 0, node.nameLength());
          digest.update(page, record, ResourceRecord.FIXED_LENGTH);
          digest.update(
              RdataLayout.of(node.type(record))
                  .canonical(page, node.rdataAt(record), node.rdataLength(record)));
        }
      }
    }
    return digest.digest();
  }

  private static boolean isDigestOrItsSignature(Node node, int record) {
    int type = node.type(record);
    return (type == Type.RRSIG ? Octets.u16(node.page(), node.rdataAt(record)) : type)
        == Type.ZONEMD;
  }

  private static String algorithm(int hash) {
    return hash == SHA_384 ? "SHA-384" : "SHA-512";
  }

  private static MessageDigest newDigest(int hash) {
    try {
      return MessageDigest.getInstance(algorithm(hash));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java lacks " + algorithm(hash), e);
    }
  }
}
