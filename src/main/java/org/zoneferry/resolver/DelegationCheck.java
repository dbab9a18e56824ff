package org.zoneferry.resolver;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.DSRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Serial;
import org.xbill.DNS.Type;
import org.zoneferry.config.Addresses;
import org.zoneferry.dns.Refusal;
import org.zoneferry.loop.Futures;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.Question;
import org.zoneferry.resolver.cache.ZoneCut;
import org.zoneferry.resolver.iterate.Iteration;
import org.zoneferry.resolver.iterate.Terrain;

/**
 * Finds out whether the world reaches a zone's servers, and what they serve. It runs once, on the
 * loop.
 */
final class DelegationCheck {
  private static final int MAX_HOSTS = 26;
  private static final int MAX_ADDRESSES = 8;

  private final Name zone;
  private final @Nullable Long ownSerial;
  private final Resolution resolution;
  private final Terrain terrain;
  private final Upstream upstream;
  private final List<ServerProbe> probes = new ArrayList<>();
  private final Set<String> faults = new TreeSet<>();
  private final Set<String> advice = new TreeSet<>();

  DelegationCheck(
      Name zone,
      @Nullable Long ownSerial,
      Resolution resolution,
      Terrain terrain,
      Upstream upstream) {
    this.zone = zone;
    this.ownSerial = ownSerial;
    this.resolution = resolution;
    this.terrain = terrain;
    this.upstream = upstream;
  }

  CompletableFuture<DelegationReport> run() {
    return resolution
        .fetcher()
        .delegation(zone, new Budget(null))
        .thenCompose(
            end -> {
              if (end instanceof Iteration.Delegated delegated) {
                return check(delegated.cut());
              }
              Refusal fault = ((Iteration.Done) end).link().fault();
              faults.add(
                  fault == null
                      ? "the parent does not delegate " + zone
                      : "the parent cannot be asked: " + fault.text());
              return completedFuture(null);
            })
        .thenApply(done -> report());
  }

  private CompletableFuture<Void> check(ZoneCut cut) {
    Set<Name> delegated =
        cut.hosts().stream().map(ZoneCut.Host::name).collect(Collectors.toCollection(TreeSet::new));
    if (delegated.size() == 1) {
      advice.add("the parent names only one server; RFC 1034 asks for two");
    }
    return visit(cut.hosts().stream())
        .thenCompose(
            done ->
                visit(
                    probes.stream()
                        .flatMap(probe -> probe.nameServers().stream())
                        .filter(host -> !delegated.contains(host))
                        .distinct()
                        .map(host -> new ZoneCut.Host(host, List.of()))))
        .thenCompose(
            done -> resolution.fetcher().fetch(new Question(zone, Type.DS), null, new Budget(null)))
        .thenAccept(
            ds -> {
              probes.forEach(probe -> probe.fault().ifPresent(fault -> noteFault(probe, fault)));
              compareNames(delegated);
              compareSerials();
              compareKeys(ds);
            });
  }

  private CompletableFuture<Void> visit(Stream<ZoneCut.Host> hosts) {
    return Futures.all(
        hosts.limit(MAX_HOSTS).toList().stream()
            .map(
                host ->
                    addresses(host.name(), Type.A)
                        .thenCombine(
                            addresses(host.name(), Type.AAAA),
                            (v4, v6) -> Stream.concat(v4.stream(), v6.stream()).toList())
                        .thenCompose(actual -> probe(host, actual)))
            .toList());
  }

  private CompletableFuture<List<InetAddress>> addresses(Name host, int type) {
    return resolution
        .resolve(new Question(host, type), null, true, new Budget(null))
        .thenApply(
            links -> {
              if (links.size() > 1) {
                faults.add(
                    host
                        + " is an alias, which an NS record must not name (RFC 2181 section 10.3)");
              }
              return links.get(links.size() - 1).addresses();
            });
  }

  private CompletableFuture<Void> probe(ZoneCut.Host host, List<InetAddress> actual) {
    compareGlue(host, actual);
    List<CompletableFuture<Void>> running = new ArrayList<>();
    for (InetAddress address :
        Stream.concat(host.glue().stream(), actual.stream())
            .distinct()
            .limit(MAX_ADDRESSES)
            .toList()) {
      if (terrain.mayAsk(address)) {
        running.add(
            ServerProbe.of(
                    host.name(), new InetSocketAddress(address, terrain.port()), zone, upstream)
                .thenAccept(probes::add));
      } else {
        faults.add(label(host, address) + " is at an address that the world cannot reach");
      }
    }
    return Futures.all(running);
  }

  private void compareGlue(ZoneCut.Host host, List<InetAddress> actual) {
    if (actual.isEmpty()) {
      faults.add(
          host.glue().isEmpty()
              ? host.name() + " has no address"
              : label(host, host.glue().get(0))
                  + " has glue, but no address was found in its own zone");
      return;
    }
    host.glue().stream()
        .filter(glue -> !actual.contains(glue))
        .forEach(
            glue -> faults.add(label(host, glue) + " has this address only in the parent's glue"));
    if (host.name().subdomain(zone)) {
      actual.stream()
          .filter(address -> !host.glue().contains(address))
          .forEach(address -> advice.add(label(host, address) + " has no glue for this address"));
    }
  }

  private void noteFault(ServerProbe probe, String fault) {
    if (probe.address() instanceof Inet6Address
        && probe.udp().why().contains("Network is unreachable")) {
      advice.add(probe.label() + " was not checked, as this host has no route to it");
    } else {
      faults.add(probe.label() + " " + fault);
    }
  }

  private void compareNames(Set<Name> delegated) {
    for (ServerProbe probe : probes) {
      Set<Name> listed = probe.nameServers();
      if (!listed.isEmpty() && !listed.equals(delegated)) {
        faults.add(
            probe.label() + " has the NS records " + listed + ", but the parent has " + delegated);
      }
    }
  }

  private void compareSerials() {
    long newest =
        Stream.concat(
                Stream.ofNullable(ownSerial),
                probes.stream().map(ServerProbe::serial).filter(Objects::nonNull))
            .reduce((a, b) -> Serial.compare(a, b) >= 0 ? a : b)
            .orElse(0L);
    for (ServerProbe probe : probes) {
      Long serial = probe.serial();
      if (serial != null && serial != newest) {
        faults.add(
            probe.label() + " lags: it has serial " + serial + ", and the newest is " + newest);
      }
    }
  }

  private void compareKeys(Link ds) {
    Refusal fault = ds.fault();
    List<DSRecord> signers =
        ds.answerRecords().stream()
            .filter(DSRecord.class::isInstance)
            .map(DSRecord.class::cast)
            .toList();
    if (fault != null) {
      faults.add("the DS records cannot be found: " + fault.text());
    } else if (!signers.isEmpty()) {
      probes.stream()
          .filter(probe -> probe.serial() != null && !probe.fits(signers))
          .forEach(
              probe ->
                  faults.add(
                      probe.label()
                          + " has no key that both signs and fits the parent's DS records"));
    } else if (probes.stream().anyMatch(ServerProbe::hasKeys)) {
      advice.add("the zone has keys, but the parent has no DS record, so nobody validates it");
    }
  }

  private DelegationReport report() {
    return new DelegationReport(
        probes.stream()
            .sorted(Comparator.comparing(ServerProbe::label))
            .map(
                probe ->
                    new DelegationReport.Server(
                        probe.host().toString(), Addresses.format(probe.address()), probe.serial()))
            .toList(),
        List.copyOf(faults),
        List.copyOf(advice));
  }

  private static String label(ZoneCut.Host host, InetAddress address) {
    return host.name() + " (" + Addresses.format(address) + ")";
  }
}
