package org.zoneferry.resolver.cache;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.WireNames;

/**
 * A name and a type. A query thread points one at each question in turn, to look without
 * allocating.
 */
final class CacheKey implements Comparable<CacheKey> {
  /** In place of a type: the name does not exist, whatever is asked (RFC 2308 section 5). */
  static final int NO_SUCH_NAME = 1 << 16;

  /** In place of a type: the zone's servers. */
  static final int CUT = 2 << 16;

  private byte[] bytes = Name.ROOT.wire();
  private int at;
  private int length;
  private int type;

  static CacheKey of(byte[] name, int type) {
    return new CacheKey().pointAt(name, 0, name.length, type);
  }

  CacheKey pointAt(byte[] name, int nameAt, int nameLength, int newType) {
    bytes = name;
    at = nameAt;
    length = nameLength;
    type = newType;
    return this;
  }

  Name name() {
    return Name.copyOf(bytes, at);
  }

  int length() {
    return length;
  }

  int type() {
    return type;
  }

  boolean isWithin(Name domain) {
    return WireNames.isWithin(bytes, at, length, domain);
  }

  /** With an order, names that were chosen to collide still cost only a logarithm. */
  @Override
  public int compareTo(CacheKey other) {
    int names = WireNames.compare(bytes, at, other.bytes, other.at);
    return names != 0 ? names : Integer.compare(type, other.type);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CacheKey that
        && type == that.type
        && length == that.length
        && WireNames.equal(bytes, at, that.bytes, that.at, length);
  }

  @Override
  public int hashCode() {
    return WireNames.hash(bytes, at, length) + type;
  }
}
