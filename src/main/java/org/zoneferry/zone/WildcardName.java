package org.zoneferry.zone;

import org.zoneferry.dns.Name;

/** A reusable buffer for the wildcard name below a closest encloser. */
public final class WildcardName {
  private final byte[] bytes = new byte[Name.MAX_LENGTH + Long.BYTES];
  private int length;

  /** The encloser is a proper ancestor of some name, so there is room for one more label. */
  public byte[] below(byte[] name, int encloserAt, int end) {
    bytes[0] = 1;
    bytes[1] = '*';
    System.arraycopy(name, encloserAt, bytes, 2, end - encloserAt);
    length = 2 + end - encloserAt;
    return bytes;
  }

  public int length() {
    return length;
  }
}
