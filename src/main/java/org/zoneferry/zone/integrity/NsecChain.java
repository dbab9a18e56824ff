package org.zoneferry.zone.integrity;

import java.util.List;
import java.util.Optional;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;

/** Checks that NSEC records link exactly the zone's names (RFC 4035 section 2.3). */
final class NsecChain {
  private NsecChain() {}

  static void check(List<VisibleNode> nodes, Defects problems) {
    List<VisibleNode> chain =
        nodes.stream().filter(visible -> !visible.listedTypes().isEmpty()).toList();
    if (chain.stream().noneMatch(visible -> visible.node().has(Type.NSEC))) {
      problems.add(
          chain.get(0).name(),
          Type.NSEC,
          "the zone has neither NSEC records nor a usable NSEC3PARAM record");
      return;
    }
    for (int i = 0; i < chain.size(); i++) {
      VisibleNode link = chain.get(i);
      findFault(link, chain.get((i + 1) % chain.size()).name())
          .ifPresent(cause -> problems.add(link.name(), Type.NSEC, cause));
    }
  }

  private static Optional<String> findFault(VisibleNode link, Name next) {
    List<ResourceRecord> records = link.node().records(Type.NSEC);
    if (records.size() != 1) {
      return Optional.of(
          "the name has " + (records.isEmpty() ? "no" : "more than one") + " NSEC record");
    }
    byte[] rdata = records.get(0).rdata();
    Name stated = Name.copyOf(rdata, 0);
    return stated.equals(next)
        ? link.findBitmapFault(rdata, stated.length())
        : Optional.of("the chain leads to " + stated + ", but the next name is " + next);
  }
}
