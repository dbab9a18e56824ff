package org.zoneferry.dns;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One record of class IN, for paths where an object per record is affordable.
 *
 * @param rdata in wire form, with no compressed names; never changed
 */
public record ResourceRecord(Name owner, int type, int ttl, byte[] rdata) {
  /** The octets of type, class, TTL and data length. */
  public static final int FIXED_LENGTH = 10;

  /** By owner, type and data, as DNSSEC orders them (RFC 4034 section 6). */
  public static final Comparator<ResourceRecord> CANONICAL_ORDER =
      Comparator.comparing(ResourceRecord::owner)
          .thenComparingInt(ResourceRecord::type)
          .thenComparing(ResourceRecord::canonicalRdata, Arrays::compareUnsigned);

  /** The data with its names in lower case, where RFC 4034 section 6.2 asks for that. */
  public byte[] canonicalRdata() {
    return RdataLayout.of(type).canonical(rdata, 0, rdata.length);
  }

  /** What follows the owner on the wire, uncompressed. */
  public byte[] wireBody() {
    ByteBuffer body = ByteBuffer.allocate(FIXED_LENGTH + rdata.length);
    body.putShort((short) type).putShort((short) DnsClass.IN).putInt(ttl);
    return body.putShort((short) rdata.length).put(rdata).array();
  }

  /** The length on the wire without compression. */
  public int wireLength() {
    return owner.length() + FIXED_LENGTH + rdata.length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ResourceRecord that
        && type == that.type
        && ttl == that.ttl
        && owner.equals(that.owner)
        && Arrays.equals(rdata, that.rdata);
  }

  @Override
  public int hashCode() {
    return Objects.hash(owner, type, ttl, Arrays.hashCode(rdata));
  }

  /** The generic form of RFC 3597 section 5. */
  @Override
  public String toString() {
    return "%s %s IN %s \\# %d %s"
        .formatted(
            owner,
            Integer.toUnsignedString(ttl),
            Type.toText(type),
            rdata.length,
            HexFormat.of().formatHex(rdata));
  }
}
