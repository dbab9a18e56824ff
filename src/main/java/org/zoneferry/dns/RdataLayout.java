package org.zoneferry.dns;

import java.util.Arrays;

/**
 * Where the names lie in a type's data: after {@code prefix} octets and {@code strings} character
 * strings, and before {@code suffix} octets. All other data is opaque (RFC 3597).
 */
public record RdataLayout(int prefix, int strings, int names, int suffix, NameRule rule) {
  /** A suffix of any length. */
  private static final int OPEN = -1;

  private static final int A6 = 38;
  private static final int A6_ADDRESS_BITS = 128;

  private static final RdataLayout OPAQUE = new RdataLayout(0, 0, 0, OPEN, NameRule.VERBATIM);
  private static final RdataLayout[] BY_TYPE = new RdataLayout[Type.HTTPS + 1];

  /** What may happen to the names in the data. */
  public enum NameRule {
    /** Compressed in messages (RFC 3597 section 4), and lowered in canonical form. */
    COMPRESSIBLE,
    /** Lowered in canonical form (RFC 4034 section 6.2, RFC 6840 section 5.1). */
    CASELESS,
    VERBATIM,
    /** Opaque, but for a name that is lowered, at a place that the data gives (RFC 2874). */
    CASELESS_AFTER_ADDRESS
  }

  static {
    Arrays.setAll(BY_TYPE, RdataLayout::describe);
  }

  public static RdataLayout of(int type) {
    return type < BY_TYPE.length ? BY_TYPE[type] : OPAQUE;
  }

  private static RdataLayout describe(int type) {
    return switch (type) {
      case Type.A -> new RdataLayout(4, 0, 0, 0, NameRule.VERBATIM);
      case Type.AAAA -> new RdataLayout(16, 0, 0, 0, NameRule.VERBATIM);
      case Type.NS, Type.MD, Type.MF, Type.CNAME, Type.MB, Type.MG, Type.MR, Type.PTR ->
          new RdataLayout(0, 0, 1, 0, NameRule.COMPRESSIBLE);
      case Type.SOA -> new RdataLayout(0, 0, 2, 20, NameRule.COMPRESSIBLE);
      case Type.MINFO -> new RdataLayout(0, 0, 2, 0, NameRule.COMPRESSIBLE);
      case Type.MX -> new RdataLayout(2, 0, 1, 0, NameRule.COMPRESSIBLE);
      case Type.RP -> new RdataLayout(0, 0, 2, 0, NameRule.CASELESS);
      case Type.AFSDB, Type.RT, Type.KX -> new RdataLayout(2, 0, 1, 0, NameRule.CASELESS);
      case Type.SIG, Type.RRSIG -> new RdataLayout(18, 0, 1, OPEN, NameRule.CASELESS);
      case Type.PX -> new RdataLayout(2, 0, 2, 0, NameRule.CASELESS);
      case Type.NXT -> new RdataLayout(0, 0, 1, OPEN, NameRule.CASELESS);
      case Type.SRV -> new RdataLayout(6, 0, 1, 0, NameRule.CASELESS);
      case Type.NAPTR -> new RdataLayout(4, 3, 1, 0, NameRule.CASELESS);
      case A6 -> new RdataLayout(0, 0, 0, OPEN, NameRule.CASELESS_AFTER_ADDRESS);
      case Type.DNAME -> new RdataLayout(0, 0, 1, 0, NameRule.CASELESS);
      case Type.NSAP_PTR -> new RdataLayout(0, 0, 1, 0, NameRule.VERBATIM);
      case Type.NSEC -> new RdataLayout(0, 0, 1, OPEN, NameRule.VERBATIM);
      case Type.NSEC3 -> new RdataLayout(4, 2, 0, OPEN, NameRule.VERBATIM);
      case Type.NSEC3PARAM -> new RdataLayout(4, 1, 0, 0, NameRule.VERBATIM);
      case Type.SVCB, Type.HTTPS -> new RdataLayout(2, 0, 1, OPEN, NameRule.VERBATIM);
      default -> OPAQUE;
    };
  }

  /**
   * Where the names start in data that lies before {@code end}; past the end if it is cut short.
   */
  public int namesStart(byte[] bytes, int at, int end) {
    int position = at + prefix;
    for (int i = 0; i < strings; i++) {
      position += position < end ? Octets.u8(bytes, position) + 1 : 1;
    }
    return position;
  }

  /** Whether {@code length} octets may follow the names. */
  public boolean allowsSuffix(int length) {
    return suffix == OPEN ? length >= 0 : length == suffix;
  }

  /** Whether uncompressed data has this layout. Everything in a zone must. */
  public boolean fits(byte[] bytes, int at, int length) {
    int end = at + length;
    int position = namesStart(bytes, at, end);
    for (int i = 0; i < names; i++) {
      int start = position;
      while (position < end && bytes[position] > 0 && bytes[position] <= Name.MAX_LABEL_LENGTH) {
        position += bytes[position] + 1;
      }
      if (position >= end || bytes[position++] != 0 || position - start > Name.MAX_LENGTH) {
        return false;
      }
    }
    return allowsSuffix(end - position);
  }

  /** A copy of the data in canonical form. */
  public byte[] canonical(byte[] bytes, int at, int length) {
    byte[] copy = Arrays.copyOfRange(bytes, at, at + length);
    if (rule == NameRule.CASELESS_AFTER_ADDRESS) {
      lowerPrefixName(copy);
    } else if (rule != NameRule.VERBATIM) {
      int position = namesStart(copy, 0, length);
      for (int i = 0; i < names; i++) {
        int nameLength = WireNames.length(copy, position);
        WireNames.toLowerCase(copy, position, nameLength);
        position += nameLength;
      }
    }
    return copy;
  }

  /** Compares data in canonical order; zero means that the records are duplicates. */
  public int compare(byte[] a, int aAt, int aLength, byte[] b, int bAt, int bLength) {
    if (rule != NameRule.VERBATIM
        && (hasCapitals(a, aAt, aLength) || hasCapitals(b, bAt, bLength))) {
      return Arrays.compareUnsigned(canonical(a, aAt, aLength), canonical(b, bAt, bLength));
    }
    return Arrays.compareUnsigned(a, aAt, aAt + aLength, b, bAt, bAt + bLength);
  }

  /** A6 data is a prefix length, the remaining bits of the address, and the prefix's name. */
  private static void lowerPrefixName(byte[] data) {
    int prefixBits = data.length == 0 ? 0 : Octets.u8(data, 0);
    int name = 1 + (A6_ADDRESS_BITS - prefixBits + Byte.SIZE - 1) / Byte.SIZE;
    if (prefixBits <= A6_ADDRESS_BITS && name < data.length) {
      WireNames.toLowerCase(data, name, data.length - name);
    }
  }

  private static boolean hasCapitals(byte[] bytes, int at, int length) {
    for (int i = at; i < at + length; i++) {
      if (bytes[i] >= 'A' && bytes[i] <= 'Z') {
        return true;
      }
    }
    return false;
  }
}
