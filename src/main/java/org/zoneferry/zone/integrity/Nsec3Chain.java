package org.zoneferry.zone.integrity;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import java.math.BigInteger;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Nsec3Parameters;

/** Checks that one chain of NSEC3 records links exactly the zone's names (RFC 5155 section 7.1). */
final class Nsec3Chain {
  /** Resolvers treat more as insecure or bogus, and each one costs time. */
  private static final int MAX_ITERATIONS = 150;

  // Offsets in NSEC3 data.
  private static final int FLAGS = 1;
  private static final int ITERATIONS = 2;
  private static final int SALT_LENGTH = 4;

  private static final int OPT_OUT = 1;
  private static final int HASH_LENGTH = 20;

  private final Name origin;
  private final Nsec3Parameters parameters;
  private final Defects problems;
  private final MessageDigest sha1 = Nsec3Parameters.newDigest();

  /** The data of each record by its owner. Canonical order is also the order of the hashes. */
  private final NavigableMap<Name, byte[]> links = new TreeMap<>();

  private Nsec3Chain(Name origin, Nsec3Parameters parameters, Defects problems) {
    this.origin = origin;
    this.parameters = parameters;
    this.problems = problems;
  }

  static void check(
      Name origin, Nsec3Parameters parameters, List<VisibleNode> nodes, Defects problems) {
    if (parameters.iterations() > MAX_ITERATIONS) {
      problems.add(
          origin,
          Type.NSEC3PARAM,
          parameters.iterations()
              + " iterations are more than the "
              + MAX_ITERATIONS
              + " that resolvers accept");
      return;
    }
    Nsec3Chain chain = new Nsec3Chain(origin, parameters, problems);
    nodes.forEach(chain::collectLink);
    if (chain.links.isEmpty()) {
      problems.add(origin, Type.NSEC3PARAM, "no NSEC3 record has these parameters");
      return;
    }
    chain.checkOrder();
    chain.checkNames(nodes.stream().filter(node -> !node.isHashedName()).toList());
  }

  private void collectLink(VisibleNode visible) {
    for (ResourceRecord record : visible.node().records(Type.NSEC3)) {
      if (hasTheParameters(record.rdata()) && links.put(record.owner(), record.rdata()) != null) {
        problems.add(record.owner(), Type.NSEC3, "the name has more than one record of this chain");
      }
    }
  }

  /** Resolvers ignore a record with any flag but opt-out (section 8.2). */
  private boolean hasTheParameters(byte[] rdata) {
    byte[] salt = parameters.salt();
    return rdata[0] == 1
        && (rdata[FLAGS] & ~OPT_OUT) == 0
        && Octets.u16(rdata, ITERATIONS) == parameters.iterations()
        && Arrays.equals(salt, 0, salt.length, rdata, SALT_LENGTH + 1, hashLengthAt(rdata));
  }

  private void checkOrder() {
    links.forEach(
        (owner, rdata) -> {
          Name next = requireNonNullElse(links.higherKey(owner), links.firstKey());
          if (!leadsTo(rdata, next)) {
            problems.add(
                owner, Type.NSEC3, "the chain does not lead to the next record, at " + next);
          }
        });
  }

  private static boolean leadsTo(byte[] rdata, Name next) {
    int at = hashLengthAt(rdata);
    if (rdata[at] != HASH_LENGTH || next.isRoot()) {
      return false;
    }
    // Base32hex has the digits of radix 32.
    String digits = new BigInteger(1, rdata, at + 1, HASH_LENGTH).toString(32);
    String label = "0".repeat(Nsec3Parameters.LABEL_LENGTH - digits.length()) + digits;
    return label.equalsIgnoreCase(new String(next.firstLabel(), US_ASCII));
  }

  private void checkNames(List<VisibleNode> nodes) {
    Set<Name> required = namesThatCannotOptOut(nodes);
    Set<Name> omitted = new HashSet<>();
    Set<Name> unmatched = new LinkedHashSet<>(links.keySet());
    for (VisibleNode node : nodes) {
      Name name = node.name();
      Name hashed = hash(name);
      byte[] rdata = links.get(hashed);
      if (rdata != null) {
        unmatched.remove(hashed);
        int bitmapAt = RdataLayout.of(Type.NSEC3).namesStart(rdata, 0, rdata.length);
        node.findBitmapFault(rdata, bitmapAt)
            .ifPresent(cause -> problems.add(name, Type.NSEC3, cause));
      } else if (required.contains(name)) {
        problems.add(name, Type.NSEC3, "the name has no NSEC3 record, which would be at " + hashed);
      } else {
        // Only the next closer name is ever proved absent, so the names below it need no cover.
        if (!omitted.contains(name.parent()) && !isCoveredByOptOut(hashed)) {
          problems.add(
              name,
              Type.NSEC3,
              "the name has no NSEC3 record, and the one that covers it does not opt out");
        }
        omitted.add(name);
      }
    }
    unmatched.forEach(
        owner -> problems.add(owner, Type.NSEC3, "the record matches no name in the zone"));
  }

  /** All but insecure delegations, and the empty non-terminals that lead only to those. */
  private Set<Name> namesThatCannotOptOut(List<VisibleNode> nodes) {
    Set<Name> required = new HashSet<>(List.of(origin));
    for (VisibleNode node : nodes) {
      if (node.node().hasRecords() && !node.isInsecureDelegation()) {
        Name name = node.name();
        while (required.add(name)) {
          name = name.parent();
        }
      }
    }
    return required;
  }

  private boolean isCoveredByOptOut(Name hashed) {
    byte[] covering = requireNonNullElse(links.lowerEntry(hashed), links.lastEntry()).getValue();
    return (covering[FLAGS] & OPT_OUT) != 0;
  }

  private Name hash(Name name) {
    byte[] hashed = new byte[Name.MAX_LENGTH];
    parameters.hashOwner(sha1, name.wire(), 0, name.length(), origin, hashed);
    return Name.copyOf(hashed, 0);
  }

  private static int hashLengthAt(byte[] rdata) {
    return SALT_LENGTH + 1 + Octets.u8(rdata, SALT_LENGTH);
  }
}
