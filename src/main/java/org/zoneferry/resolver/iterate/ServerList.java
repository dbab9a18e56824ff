package org.zoneferry.resolver.iterate;

import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;
import org.zoneferry.resolver.cache.Question;

/** The servers of one zone that are still worth asking: RFC 1034's SLIST. */
final class ServerList {
  private static final int MAX_TRIES = 3;

  /** A referral to many names that do not exist must not multiply our queries (CVE-2020-12662). */
  private static final int MAX_GLUELESS = 5;

  private final Map<InetSocketAddress, Integer> tries = new LinkedHashMap<>();
  private final Deque<Question> addressLookups = new ArrayDeque<>();
  private final RoundTrips roundTrips;

  ServerList(List<InetSocketAddress> addresses, List<Name> glueless, RoundTrips roundTrips) {
    this.roundTrips = roundTrips;
    add(addresses);
    for (int type : new int[] {Type.A, Type.AAAA}) {
      glueless.stream()
          .limit(MAX_GLUELESS)
          .forEach(host -> addressLookups.add(new Question(host, type)));
    }
  }

  void add(List<InetSocketAddress> addresses) {
    addresses.forEach(address -> tries.putIfAbsent(address, 0));
  }

  /** An address to look up, if all the known ones have had a try. */
  @Nullable Question nextLookup() {
    return tries.containsValue(0) ? null : addressLookups.poll();
  }

  /** The fastest of those that have been tried least. */
  @Nullable InetSocketAddress next() {
    InetSocketAddress best =
        tries.entrySet().stream()
            .filter(entry -> entry.getValue() < MAX_TRIES)
            .min(
                Map.Entry.<InetSocketAddress, Integer>comparingByValue()
                    .thenComparingLong(entry -> roundTrips.expected(entry.getKey())))
            .map(Map.Entry::getKey)
            .orElse(null);
    if (best != null) {
      tries.merge(best, 1, Integer::sum);
    }
    return best;
  }

  void served(InetSocketAddress server) {
    tries.put(server, 0);
  }

  void drop(InetSocketAddress server) {
    tries.put(server, MAX_TRIES);
  }
}
