package org.zoneferry.update;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;

/**
 * The records of one name while an update changes them (RFC 2136 section 3.4.2). What would make
 * the zone invalid is ignored, as the RFC says; where it is silent, as BIND does.
 */
final class NodeChange {
  /** An answer with the whole RRset, a long question and a signature must fit in a message. */
  private static final int MAX_SET_OCTETS = 64_000;

  private static final int POINTER_LENGTH = 2;
  private static final int WKS = 11;
  private static final int WKS_ADDRESS_AND_PROTOCOL = 5;

  private final boolean apex;
  private final List<Leased> records;
  private boolean delegationTouched;

  NodeChange(boolean apex, List<Leased> records) {
    this.apex = apex;
    this.records = new ArrayList<>(records);
  }

  static boolean aliasStandsAlone(List<ResourceRecord> records) {
    return records.stream().noneMatch(record -> record.type() == Type.CNAME)
        || records.stream().allMatch(record -> mayStandBesideAlias(record.type()));
  }

  /** A DS goes with its delegation. */
  List<Leased> result() {
    if (delegationTouched && (apex || !has(Type.NS))) {
      records.removeIf(leased -> leased.type() == Type.DS);
    }
    return records;
  }

  void apply(Update.Step step, Instant now, IntPredicate serverTypes) throws UpdateRefused {
    delegationTouched |=
        step.type() == Type.NS || step.type() == Type.DS || step.type() == Type.ANY;
    if (step instanceof Update.Add add) {
      if (isAcceptable(add.record())) {
        add(add, now);
      }
    } else if (step instanceof Update.DeleteRecord delete) {
      delete(delete.record());
    } else if (step instanceof Update.DeleteName name) {
      deleteSets(type -> name.types().test(type) && !serverTypes.test(type));
    } else {
      deleteSets(type -> type == step.type());
    }
  }

  /** A record that may not go stays for good. */
  void expire(Instant now) {
    for (Leased leased : List.copyOf(records)) {
      if (leased.until() != null && !leased.until().isAfter(now)) {
        delegationTouched |= leased.type() == Type.NS;
        records.set(records.indexOf(leased), new Leased(leased.record(), null));
        delete(leased.record());
      }
    }
  }

  private boolean isAcceptable(ResourceRecord record) {
    int type = record.type();
    if (type == Type.SOA) {
      return ofType(Type.SOA)
          .anyMatch(soa -> Soa.of(record).serial().isNewerThan(Soa.of(soa.record()).serial()));
    }
    if (type == Type.MD
        || type == Type.MF
        || ((type == Type.NS || type == Type.DNAME) && record.owner().isWildcard())) {
      return false;
    }
    return type == Type.CNAME
        ? records.stream().allMatch(leased -> mayStandBesideAlias(leased.type()))
        : mayStandBesideAlias(type) || !has(Type.CNAME);
  }

  private void add(Update.Add add, Instant now) throws UpdateRefused {
    ResourceRecord record = add.record();
    int ttl =
        ofType(record.type())
            .filter(any -> add.keepsTtl())
            .mapToInt(leased -> leased.record().ttl())
            .findFirst()
            .orElse(record.ttl());
    Instant until =
        add.lifetime() == null || record.type() == Type.SOA ? null : now.plus(add.lifetime());
    Leased added = new Leased(record, until);
    for (Iterator<Leased> each = records.iterator(); each.hasNext(); ) {
      Leased old = each.next();
      if (old.hasDataOf(record)) {
        added =
            new Leased(old.record(), old.until() == null ? null : until); // a lease is only renewed
        each.remove();
      } else if (replaces(record, old.record())) {
        each.remove();
      }
    }
    records.add(added);
    records.replaceAll(
        leased ->
            leased.type() == record.type() && leased.record().ttl() != ttl
                ? leased.withTtl(ttl)
                : leased);
    long octets =
        ofType(record.type())
            .mapToLong(
                leased ->
                    POINTER_LENGTH + ResourceRecord.FIXED_LENGTH + leased.record().rdata().length)
            .sum();
    if (octets > MAX_SET_OCTETS) {
      throw new UpdateRefused(
          Rcode.REFUSED,
          "%s %s would take more than %d octets, too many for an answer"
              .formatted(record.owner(), Type.toText(record.type()), MAX_SET_OCTETS));
    }
  }

  private void delete(ResourceRecord record) {
    if (!isVital(record.type()) || ofType(record.type()).count() > 1) {
      records.removeIf(leased -> leased.hasDataOf(record));
    }
  }

  private void deleteSets(IntPredicate types) {
    records.removeIf(leased -> types.test(leased.type()) && !isVital(leased.type()));
  }

  private boolean isVital(int type) {
    return apex && (type == Type.SOA || type == Type.NS);
  }

  private boolean has(int type) {
    return ofType(type).findAny().isPresent();
  }

  private Stream<Leased> ofType(int type) {
    return records.stream().filter(leased -> leased.type() == type);
  }

  private static boolean replaces(ResourceRecord record, ResourceRecord old) {
    int length = WKS_ADDRESS_AND_PROTOCOL;
    return record.type() == old.type()
        && switch (record.type()) {
          case Type.SOA, Type.CNAME, Type.DNAME -> true;
          case WKS ->
              Arrays.equals(
                  Arrays.copyOf(record.rdata(), length), Arrays.copyOf(old.rdata(), length));
          default -> false;
        };
  }

  private static boolean mayStandBesideAlias(int type) {
    return switch (type) {
      case Type.CNAME, Type.RRSIG, Type.NSEC, Type.KEY, Type.SIG, Type.NXT -> true;
      default -> false;
    };
  }
}
