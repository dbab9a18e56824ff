package org.zoneferry.update;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/**
 * A version with some updates made to it, off to the side. Each is judged against those before it,
 * and is made whole or not at all.
 */
public final class ScratchZone {
  private final Zone zone;
  private final Layer layer;
  private final IntPredicate serverTypes;
  private final Map<Name, List<Leased>> changed = new LinkedHashMap<>();
  private boolean swept;

  /**
   * What the updates come to.
   *
   * @param delta null if no record changed, and {@code zone} is the version as it was
   */
  public record Result(Zone zone, @Nullable Delta delta, Layer.Revision revision) {}

  public ScratchZone(Zone zone, Layer layer, IntPredicate serverTypes) {
    this.zone = zone;
    this.layer = layer;
    this.serverTypes = serverTypes;
  }

  /** Returns whether it changed any record. Lifetimes count from {@code now}. */
  public boolean apply(Update update, Instant now) throws UpdateRefused {
    for (Update.Step step : update.steps()) {
      if (serverTypes.test(step.type())) {
        throw new UpdateRefused(
            Rcode.REFUSED,
            "the server maintains "
                + Type.toText(step.type())
                + " records itself, also at "
                + step.name());
      }
    }
    for (Update.Prerequisite prerequisite : update.prerequisites()) {
      require(prerequisite);
    }
    Map<Name, NodeChange> nodes = new LinkedHashMap<>();
    for (Update.Step step : update.steps()) {
      nodes.computeIfAbsent(step.name(), this::open).apply(step, now, serverTypes);
    }
    Map<Name, List<Leased>> next = new LinkedHashMap<>();
    nodes.forEach((name, node) -> next.put(name, node.result()));
    requireReachableServers(next);
    boolean differs =
        next.entrySet().stream()
            .anyMatch(node -> !dataOf(node.getValue()).equals(dataOf(at(node.getKey()))));
    changed.putAll(next);
    return differs;
  }

  /** Deletes the records whose time is up. It reads the whole layer. */
  public void expire(Instant now) {
    swept = true;
    layer
        .all()
        .filter(entry -> entry.firstExpiry().filter(first -> !first.isAfter(now)).isPresent())
        .forEach(
            entry -> {
              NodeChange node = open(entry.name());
              node.expire(now);
              changed.put(entry.name(), node.result());
            });
  }

  /** The serial rises by one, unless an update has raised it. */
  public Result result() {
    Differences differences = new Differences();
    List<UpdatedName> entries = new ArrayList<>();
    changed.forEach(
        (name, records) -> {
          List<ResourceRecord> before = Layer.recordsAt(zone, name);
          differences.add(before, Leased.records(records));
          entries.add(layer.at(name).after(before, records, serverTypes));
        });
    Layer.Revision revision = layer.with(entries);
    if (swept) {
      revision = new Layer.Revision(revision.layer().withExactExpiry(), revision.log());
    }
    if (differences.size() == 0) {
      return new Result(zone, null, revision);
    }
    ResourceRecord soa = differences.soa();
    Delta delta =
        differences.delta(zone, soa == null ? zone.serial().next() : Soa.of(soa).serial());
    return new Result(differences.applyTo(zone, delta), delta, revision);
  }

  private void require(Update.Prerequisite prerequisite) throws UpdateRefused {
    if (prerequisite instanceof Update.NameInUse it && at(it.name()).isEmpty() == it.wanted()) {
      throw new UpdateRefused(
          it.wanted() ? Rcode.NXDOMAIN : Rcode.YXDOMAIN,
          it.name() + (it.wanted() ? " is not in use" : " is in use"));
    }
    if (prerequisite instanceof Update.SetExists it
        && set(it.name(), it.type()).isEmpty() == it.wanted()) {
      String what = it.name() + " " + Type.toText(it.type());
      throw new UpdateRefused(
          it.wanted() ? Rcode.NXRRSET : Rcode.YXRRSET,
          what + (it.wanted() ? " does not exist" : " exists"));
    }
    if (prerequisite instanceof Update.SetIs it) {
      ResourceRecord first = it.records().get(0);
      if (!canonical(Leased.records(set(first.owner(), first.type())))
          .equals(canonical(it.records()))) {
        throw new UpdateRefused(
            Rcode.NXRRSET, first.owner() + " " + Type.toText(first.type()) + " has other records");
      }
    }
    if (prerequisite instanceof Update.SerialIs it && !it.serial().equals(zone.serial())) {
      throw new UpdateRefused(
          Rcode.NXRRSET, "the serial is " + zone.serial() + " now, not " + it.serial());
    }
  }

  /** As in BIND, an update may not leave a name server within the zone without an address. */
  private void requireReachableServers(Map<Name, List<Leased>> next) throws UpdateRefused {
    Name origin = zone.origin();
    List<ResourceRecord> old =
        changed.containsKey(origin)
            ? Leased.records(set(origin, Type.NS))
            : zone.apex().records(Type.NS);
    List<ResourceRecord> servers =
        next.containsKey(origin) ? Leased.records(next.get(origin)) : old;
    Function<Name, List<Leased>> after = name -> next.containsKey(name) ? next.get(name) : at(name);
    for (ResourceRecord record : servers) {
      Name host = record.type() == Type.NS ? Name.copyOf(record.rdata(), 0) : null;
      if (host == null || !host.isWithin(origin)) {
        continue;
      }
      boolean isNew = old.stream().noneMatch(new Leased(record, null)::hasDataOf);
      if ((isNew || (next.containsKey(host) && isReachable(host, this::at)))
          && !isReachable(host, after)) {
        throw new UpdateRefused(
            Rcode.REFUSED, "the name server " + host + " would have no address");
      }
    }
  }

  /** Below a delegation or a wildcard, a name may well have an address that is not listed here. */
  private boolean isReachable(Name host, Function<Name, List<Leased>> records) {
    for (Name name = host; !name.equals(zone.origin()); name = name.parent()) {
      Node parent = zone.find(name.parent());
      if (records.apply(name).stream().anyMatch(it -> it.type() == Type.NS)
          || (parent != null && parent.hasWildcardChild())) {
        return true;
      }
    }
    return records.apply(host).stream()
        .anyMatch(it -> it.type() == Type.A || it.type() == Type.AAAA);
  }

  private NodeChange open(Name name) {
    return new NodeChange(name.equals(zone.origin()), at(name));
  }

  private List<Leased> at(Name name) {
    List<Leased> records = changed.get(name);
    if (records != null) {
      return records;
    }
    List<ResourceRecord> served = Layer.recordsAt(zone, name);
    return served.isEmpty() ? List.of() : layer.at(name).lease(served);
  }

  private List<Leased> set(Name name, int type) {
    return at(name).stream().filter(leased -> leased.type() == type).toList();
  }

  private static Set<ResourceRecord> dataOf(List<Leased> records) {
    return new HashSet<>(Leased.records(records));
  }

  private static Set<ByteBuffer> canonical(List<ResourceRecord> records) {
    return records.stream()
        .map(record -> ByteBuffer.wrap(record.canonicalRdata()))
        .collect(Collectors.toSet());
  }
}
