package org.zoneferry.zone.integrity;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Nsec3Parameters;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneProblem;

/** Checks that a validating resolver would accept every answer from a signed zone. */
public final class DnssecValidator {
  private DnssecValidator() {}

  /**
   * Checks the keys, the signature of every authoritative RRset, and the NSEC or NSEC3 chain.
   *
   * @param trustAnchors DS or DNSKEY records; if there are none, the zone's own keys are trusted
   * @return the first hundred problems; empty if the zone is valid
   */
  public static List<ZoneProblem> validate(
      Zone zone, List<ResourceRecord> trustAnchors, Instant now) {
    Defects problems = new Defects();
    ZoneKeys keys = ZoneKeys.of(zone, now);
    if (checkKeys(zone, keys, trustAnchors, problems)) {
      List<VisibleNode> nodes = VisibleNode.inCanonicalOrder(zone);
      Nsec3Parameters nsec3 = zone.nsec3();
      if (nsec3 == null) {
        NsecChain.check(nodes, problems);
      } else {
        Nsec3Chain.check(zone.origin(), nsec3, nodes, problems);
      }
      for (int i = 0; i < nodes.size() && !problems.isFull(); i++) {
        checkSignatures(nodes.get(i), keys, problems);
      }
    }
    return problems.toList();
  }

  /** Without keys to trust, nothing else is worth reporting. */
  private static boolean checkKeys(
      Zone zone, ZoneKeys keys, List<ResourceRecord> anchors, Defects problems) {
    ZoneKeys trusted = anchors.isEmpty() ? keys : keys.vouchedForBy(anchors);
    Optional<String> fault;
    if (keys.isEmpty()) {
      fault = Optional.of("the zone is not signed: it has no zone key");
    } else if (trusted.isEmpty()) {
      fault = Optional.of("none of the zone's keys (" + keys.tags() + ") matches a trust anchor");
    } else {
      String context =
          anchors.isEmpty()
              ? ""
              : "no key that matches a trust anchor ("
                  + trusted.tags()
                  + ") vouches for the keys: ";
      fault = trusted.findFault(zone.apex(), Type.DNSKEY).map(context::concat);
    }
    fault.ifPresent(cause -> problems.add(zone.origin(), Type.DNSKEY, cause));
    return fault.isEmpty();
  }

  private static void checkSignatures(VisibleNode visible, ZoneKeys keys, Defects problems) {
    Node node = visible.node();
    visible.signedTypes().stream()
        .forEach(
            type ->
                keys.findFault(node, type)
                    .ifPresent(cause -> problems.add(node.name(), type, cause)));
  }
}
