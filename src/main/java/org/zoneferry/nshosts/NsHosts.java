package org.zoneferry.nshosts;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.loop.Workers;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;

/** Finds where name servers are: in our own zones, or else through the system's resolver. */
public final class NsHosts {
  static final int PORT = 53;

  /** How long the system's answers are shared among the zones that name the same host. */
  private static final Duration KEPT = Duration.ofMinutes(1);

  private final Catalog catalog;
  private final Workers lookups;
  private final List<InetSocketAddress> listeners;
  private final Map<Name, CompletableFuture<List<InetAddress>>> recent = new HashMap<>();

  /** {@code lookups} may block; {@code listeners} are this server's own addresses. */
  public NsHosts(Catalog catalog, Workers lookups, List<InetSocketAddress> listeners) {
    this.catalog = catalog;
    this.lookups = lookups;
    this.listeners = listeners;
  }

  /** {@code changed} runs on the loop whenever the watch has other peers. */
  public NsWatch watch(Name zone, Runnable changed) {
    return new NsWatch(this, lookups.loop(), zone, changed);
  }

  /** The hosts in a zone's NS records but for the SOA's primary (RFC 1996 section 2.1). */
  Optional<List<Name>> of(Name zone) {
    if (!(catalog.get(zone) instanceof Catalog.Served served)) {
      return Optional.empty();
    }
    Name primary = Name.copyOf(served.zone().soaRecord().rdata(), 0);
    return Optional.of(
        served.zone().apex().records(Type.NS).stream()
            .map(record -> Name.copyOf(record.rdata(), 0))
            .filter(host -> !host.equals(primary))
            .toList());
  }

  /** Empty if it has none, or if the zone of ours that should know cannot answer yet. */
  CompletableFuture<List<InetAddress>> addressesOf(Name host) {
    Catalog.Entry entry = catalog.enclosing(host.wire(), 0, host.length());
    if (isAwaited(host)) {
      return completedFuture(List.of());
    }
    List<InetAddress> own =
        entry instanceof Catalog.Served served ? addressesIn(served.zone(), host) : List.of();
    return own.isEmpty() ? recent.computeIfAbsent(host, this::lookUp) : completedFuture(own);
  }

  /** Whether a host lies in a zone of ours that has no copy yet. */
  boolean isAwaited(Name host) {
    return catalog.enclosing(host.wire(), 0, host.length()) == Catalog.Unavailable.EMPTY;
  }

  boolean isOurs(InetAddress address) {
    return listeners.stream()
        .filter(listener -> listener.getPort() == PORT)
        .map(InetSocketAddress::getAddress)
        .anyMatch(
            ours -> ours.equals(address) || (ours.isAnyLocalAddress() && takes(ours, address)));
  }

  private CompletableFuture<List<InetAddress>> lookUp(Name host) {
    return lookups
        .offLoop(() -> List.of(InetAddress.getAllByName(text(host))))
        .exceptionally(unknown -> List.of())
        .whenComplete((addresses, never) -> lookups.loop().after(KEPT, () -> recent.remove(host)));
  }

  static String text(Name host) {
    String text = host.toLowerCase().toString();
    return host.isRoot() ? text : text.substring(0, text.length() - 1);
  }

  private static List<InetAddress> addressesIn(Zone zone, Name host) {
    List<InetAddress> addresses = new ArrayList<>();
    for (int type : new int[] {Type.A, Type.AAAA}) {
      for (ResourceRecord record : zone.records(host, type)) {
        try {
          addresses.add(InetAddress.getByAddress(record.rdata()));
        } catch (UnknownHostException ofAnotherLength) {
          // A secondary passes on such records, but they name nobody.
        }
      }
    }
    return addresses;
  }

  /** Whether a wildcard listener gets what is sent to an address; the IPv6 one takes IPv4 too. */
  private static boolean takes(InetAddress wildcard, InetAddress address) {
    try {
      return (wildcard instanceof Inet6Address || address instanceof Inet4Address)
          && (address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null);
    } catch (SocketException unknown) {
      return false;
    }
  }
}
