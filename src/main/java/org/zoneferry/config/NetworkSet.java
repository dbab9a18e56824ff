package org.zoneferry.config;

import java.util.ArrayList;
import java.util.List;
import org.zoneferry.dns.AddressBuffer;

/** Networks in order and without overlap, for a binary search. */
final class NetworkSet {
  private static final int IPV4_MAPPED_PREFIX = 96;

  // Apart, because ::/0 does not stand for the IPv4 clients.
  private final Prefix[] ipv4;
  private final Prefix[] ipv6;

  private record Prefix(long high, long low, int length) implements Comparable<Prefix> {
    static Prefix of(AddressBuffer address, int length) {
      return new Prefix(
          address.high() & mask(length), address.low() & mask(length - Long.SIZE), length);
    }

    boolean contains(long otherHigh, long otherLow) {
      return (otherHigh & mask(length)) == high && (otherLow & mask(length - Long.SIZE)) == low;
    }

    int compareStart(long otherHigh, long otherLow) {
      return high != otherHigh
          ? Long.compareUnsigned(high, otherHigh)
          : Long.compareUnsigned(low, otherLow);
    }

    @Override
    public int compareTo(Prefix other) {
      int order = compareStart(other.high, other.low);
      return order != 0 ? order : Integer.compare(length, other.length);
    }

    private static long mask(int bits) {
      return bits <= 0 ? 0 : -1L << Math.max(0, Long.SIZE - bits);
    }
  }

  NetworkSet(List<Network> networks) {
    List<Prefix> four = new ArrayList<>();
    List<Prefix> six = new ArrayList<>();
    for (Network network : networks) {
      AddressBuffer address = AddressBuffer.of(network.address());
      if (address.isIpv4()) {
        four.add(Prefix.of(address, IPV4_MAPPED_PREFIX + network.prefixLength()));
      } else {
        six.add(Prefix.of(address, network.prefixLength()));
      }
    }
    ipv4 = outermost(four);
    ipv6 = outermost(six);
  }

  boolean contains(AddressBuffer address) {
    Prefix[] prefixes = address.isIpv4() ? ipv4 : ipv6;
    int from = 0;
    int to = prefixes.length;
    while (from < to) {
      int middle = (from + to) >>> 1;
      if (prefixes[middle].compareStart(address.high(), address.low()) <= 0) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return from > 0 && prefixes[from - 1].contains(address.high(), address.low());
  }

  private static Prefix[] outermost(List<Prefix> prefixes) {
    prefixes.sort(null);
    List<Prefix> kept = new ArrayList<>();
    for (Prefix prefix : prefixes) {
      if (kept.isEmpty() || !kept.get(kept.size() - 1).contains(prefix.high, prefix.low)) {
        kept.add(prefix);
      }
    }
    return kept.toArray(new Prefix[0]);
  }
}
