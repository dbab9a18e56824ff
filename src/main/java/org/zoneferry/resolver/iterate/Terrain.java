package org.zoneferry.resolver.iterate;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.Question;
import org.zoneferry.resolver.cache.RecordCache;
import org.zoneferry.resolver.cache.ZoneCut;

/**
 * What all lookups share.
 *
 * @param hints the root's servers, from the boot file
 * @param port where name servers listen
 */
public record Terrain(
    ZoneCut hints,
    List<Record> anchors,
    Map<Name, List<InetSocketAddress>> forwarders,
    boolean queryLoopback,
    int port,
    RecordCache cache,
    RoundTrips roundTrips) {

  public Terrain with(RecordCache other) {
    return new Terrain(hints, anchors, forwarders, queryLoopback, port, other, roundTrips);
  }

  /** The closest domain above a name that is forwarded. */
  public @Nullable Name forwardedDomain(Name name) {
    return ancestors(name).filter(forwarders::containsKey).findFirst().orElse(null);
  }

  public boolean isForwardedByName(Name name) {
    Name domain = forwardedDomain(name);
    return domain != null && !domain.equals(Name.root);
  }

  /** A domain that is forwarded by name is usually private, and the public tree would deny it. */
  public boolean validates(Name name) {
    return !anchors.isEmpty() && !isForwardedByName(name);
  }

  /**
   * Whoever writes a zone chooses these addresses, and must not reach this host or its link by
   * them.
   */
  public boolean mayAsk(InetAddress address) {
    return address.isLoopbackAddress()
        ? queryLoopback
        : address.getAddress()[0] != 0
            && !address.isMulticastAddress()
            && !address.isLinkLocalAddress();
  }

  List<InetSocketAddress> usable(List<InetAddress> addresses) {
    return addresses.stream()
        .filter(this::mayAsk)
        .map(address -> new InetSocketAddress(address, port))
        .toList();
  }

  @Nullable ZoneCut closestCut(Name name) {
    return ancestors(name).map(cache::cut).filter(Objects::nonNull).findFirst().orElse(null);
  }

  /** What a host's own zone has said outranks glue (RFC 2181 section 5.4.1). */
  List<InetAddress> addressesOf(ZoneCut.Host host) {
    List<InetAddress> addresses = new ArrayList<>();
    for (int type : new int[] {Type.A, Type.AAAA}) {
      Link link = cache.link(new Question(host.name(), type));
      List<InetAddress> told = link == null || link.fault() != null ? List.of() : link.addresses();
      addresses.addAll(
          !told.isEmpty()
              ? told
              : host.glue().stream()
                  .filter(glue -> (glue instanceof Inet4Address) == (type == Type.A))
                  .toList());
    }
    return addresses;
  }

  private static Stream<Name> ancestors(Name name) {
    return IntStream.range(0, name.labels()).mapToObj(dropped -> new Name(name, dropped));
  }
}
