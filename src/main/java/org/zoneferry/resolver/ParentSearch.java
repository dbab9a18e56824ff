package org.zoneferry.resolver;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.xbill.DNS.NSRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Type;
import org.zoneferry.loop.Futures;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.Question;
import org.zoneferry.resolver.iterate.Terrain;

/**
 * Finds the servers of the zone above a zone. It gives all or none, since a rollover that heard
 * only some could take a key away too soon. For the loop's thread.
 */
record ParentSearch(Resolution resolution, Terrain terrain) {
  CompletableFuture<List<InetSocketAddress>> above(Name name) {
    if (name.equals(Name.root)) {
      return completedFuture(List.of());
    }
    Name parent = new Name(name, 1);
    return first(parent, Type.NS)
        .thenCompose(
            link -> {
              if (link.fault() != null || link.rcode() != Rcode.NOERROR) {
                return completedFuture(List.of());
              }
              List<Name> hosts =
                  link.answerRecords().stream()
                      .filter(NSRecord.class::isInstance)
                      .map(record -> ((NSRecord) record).getTarget())
                      .toList();
              return hosts.isEmpty() ? above(parent) : locate(hosts);
            });
  }

  private CompletableFuture<List<InetSocketAddress>> locate(List<Name> hosts) {
    List<CompletableFuture<List<InetAddress>>> lookups =
        hosts.stream().map(this::addresses).toList();
    return Futures.all(lookups)
        .thenApply(
            done -> {
              List<List<InetAddress>> found =
                  lookups.stream().map(CompletableFuture::join).toList();
              return found.contains(List.<InetAddress>of())
                  ? List.of()
                  : found.stream()
                      .flatMap(List::stream)
                      .distinct()
                      .map(address -> new InetSocketAddress(address, terrain.port()))
                      .toList();
            });
  }

  /** IPv6 only for a host without IPv4: an address with no route would hold every rollover up. */
  private CompletableFuture<List<InetAddress>> addresses(Name host) {
    return first(host, Type.A)
        .thenCompose(
            link -> link.addresses().isEmpty() ? first(host, Type.AAAA) : completedFuture(link))
        .thenApply(
            link ->
                link.addresses().stream()
                    .filter(address -> link.fault() == null && terrain.mayAsk(address))
                    .toList());
  }

  private CompletableFuture<Link> first(Name name, int type) {
    return resolution
        .resolve(new Question(name, type), null, false, new Budget(null))
        .thenApply(links -> links.get(0));
  }
}
