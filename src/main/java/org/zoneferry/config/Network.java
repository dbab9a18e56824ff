package org.zoneferry.config;

import java.net.InetAddress;
import java.util.Arrays;

/** The addresses that share their first {@code prefixLength} bits with {@code address}. */
public record Network(InetAddress address, int prefixLength) {
  /**
   * Java turns {@code ::ffff:a.b.c.d} into an IPv4 address, so such clients match IPv4 networks.
   */
  public boolean contains(InetAddress client) {
    byte[] ours = address.getAddress();
    byte[] theirs = client.getAddress();
    int whole = prefixLength / Byte.SIZE;
    int spare = prefixLength % Byte.SIZE;
    return ours.length == theirs.length
        && Arrays.equals(ours, 0, whole, theirs, 0, whole)
        && (spare == 0 || ((ours[whole] ^ theirs[whole]) & 0xff) >> (Byte.SIZE - spare) == 0);
  }
}
