package org.zoneferry.zonefile;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneProblem;

/** Looks for what is legal enough to serve, but probably not what the author meant. */
final class Lint {
  private static final int MAX_FINDINGS = 1000;

  private final Zone zone;
  private final List<Finding> findings = new ArrayList<>();

  private Lint(Zone zone) {
    this.zone = zone;
  }

  static List<Finding> check(Zone zone) {
    Lint lint = new Lint(zone);
    for (Node node : zone.nodes()) {
      Node cut = lint.cutAtOrAbove(node.name());
      for (ResourceRecord record : node.records()) {
        lint.check(record, cut);
      }
    }
    return lint.findings;
  }

  private void check(ResourceRecord record, @Nullable Node cut) {
    if (cut != null && isHidden(record, cut)) {
      report(
          record,
          "never served, because it is hidden by the "
              + (cut.isDelegation() ? "delegation" : "DNAME")
              + " at "
              + cut.name());
      return;
    }
    switch (record.type()) {
      case Type.NS, Type.MX, Type.SRV -> checkTarget(record);
      case Type.DS -> {
        if (cut == null || !cut.isDelegation()) {
          report(record, "a DS record belongs at a delegation, in the parent zone");
        }
      }
      default -> {}
    }
  }

  private boolean isHidden(ResourceRecord record, Node cut) {
    boolean atCut = record.owner().length() == cut.nameLength();
    if (!cut.isDelegation()) {
      return !atCut && record.type() != Type.NSEC3 && record.type() != Type.RRSIG;
    }
    return switch (record.type()) {
      case Type.A, Type.AAAA -> false;
      case Type.NS, Type.DS, Type.NSEC, Type.RRSIG -> !atCut;
      default -> true;
    };
  }

  private void checkTarget(ResourceRecord record) {
    byte[] rdata = record.rdata();
    Name target =
        Name.copyOf(rdata, RdataLayout.of(record.type()).namesStart(rdata, 0, rdata.length));
    if (target.isRoot() || !target.isWithin(zone.origin())) {
      return;
    }
    Node cut = cutAtOrAbove(target);
    boolean delegated = cut != null && cut.isDelegation();
    Node node = delegated ? zone.find(target) : answering(target);
    if (node != null && (node.has(Type.A) || node.has(Type.AAAA))) {
      return;
    }
    if (node != null && node.has(Type.CNAME)) {
      report(
          record,
          target + " is a CNAME, but must be a name with addresses (RFC 2181 section 10.3)");
    } else if (looksLikeAddress(target)) {
      report(record, target + " looks like an address, but must be a host's name");
    } else if (!delegated) {
      report(record, target + " has no A or AAAA record");
    } else if (record.type() == Type.NS
        && (target.isWithin(record.owner()) && !record.owner().equals(zone.origin()))) {
      report(
          record,
          "the glue is missing: "
              + target
              + " has no A or AAAA record, so resolvers cannot reach it");
    }
  }

  private static boolean looksLikeAddress(Name name) {
    return name.toString().matches("([0-9]{1,3}\\.){4}.*");
  }

  /** The name's node, or else the wildcard that stands in for it (RFC 4592). */
  private @Nullable Node answering(Name name) {
    Name encloser = name;
    while (zone.find(encloser) == null) {
      encloser = encloser.parent();
    }
    return zone.find(encloser.equals(name) ? name : encloser.child("*"));
  }

  /** The delegation or DNAME nearest the apex on the way to a name. */
  private @Nullable Node cutAtOrAbove(Name name) {
    Node cut = null;
    byte[] wire = name.wire();
    for (int at = 0; wire.length - at >= zone.origin().length(); at += wire[at] + 1) {
      Node node = zone.find(wire, at, wire.length - at);
      if (node != null && (node.isDelegation() || node.has(Type.DNAME))) {
        cut = node;
      }
    }
    return cut;
  }

  private void report(ResourceRecord record, String cause) {
    if (findings.size() < MAX_FINDINGS) {
      findings.add(
          new Finding(new ZoneProblem(record.owner(), record.type(), cause), record.rdata()));
    }
  }
}
