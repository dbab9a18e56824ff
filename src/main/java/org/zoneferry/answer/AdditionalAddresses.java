package org.zoneferry.answer;

import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.NodeCursor;
import org.zoneferry.zone.Zone;

/** Fills the additional section with the addresses of the hosts that a response names. */
final class AdditionalAddresses {
  private static final int MAX_HOSTS = 32;

  private final RrsetWriter rrsets;
  private final NodeSet hosts = new NodeSet();
  private final NodeCursor host = new NodeCursor();
  private final NodeCursor ancestor = new NodeCursor();

  AdditionalAddresses(RrsetWriter rrsets) {
    this.rrsets = rrsets;
  }

  /** Glue below the cut must fit; glue from elsewhere in the zone may (RFC 9471 section 3). */
  void forReferral(Zone zone, NodeCursor cut) {
    byte[] page = cut.page();
    int first = cut.find(Type.NS);
    boolean siblings = false;
    for (int record = first;
        record != Node.NONE && !rrsets.isTruncated();
        record = cut.nextOfType(record)) {
      if (isBelowCut(cut, record)) {
        if (zone.findAfter(cut, page, cut.rdataAt(record), cut.rdataLength(record), host)) {
          rrsets.require(Section.ADDITIONAL, host, Type.A);
          rrsets.require(Section.ADDITIONAL, host, Type.AAAA);
        }
      } else {
        siblings |=
            WireNames.isWithin(page, cut.rdataAt(record), cut.rdataLength(record), zone.origin());
      }
    }
    for (int record = first; siblings && record != Node.NONE; record = cut.nextOfType(record)) {
      siblings =
          isBelowCut(cut, record)
              || !zone.find(page, cut.rdataAt(record), cut.rdataLength(record), host)
              || offerHost();
    }
  }

  void forAnswer(Zone zone, NodeCursor node, int type) {
    if (namesAHost(type) && !rrsets.isTruncated()) {
      offerHosts(zone, node, type);
    }
  }

  private void offerHosts(Zone zone, NodeCursor node, int type) {
    byte[] page = node.page();
    hosts.clear();
    for (int record = node.find(type);
        record != Node.NONE && hosts.size() < MAX_HOSTS;
        record = node.nextOfType(record)) {
      int at = node.rdataAt(record) + RdataLayout.of(type).prefix();
      boolean self =
          page[at] == 0 && (type == Type.SVCB || type == Type.HTTPS); // RFC 9460 section 2.5.2
      if (self) {
        host.moveTo(page, node.at());
      }
      if ((self || zone.find(page, at, WireNames.length(page, at), host))
          && (type == Type.NS || isAuthoritative(zone, host))
          && hosts.add(host)
          && !offerHost()) {
        return;
      }
    }
  }

  private boolean offerHost() {
    return rrsets.offer(host, Type.A) && rrsets.offer(host, Type.AAAA);
  }

  private static boolean namesAHost(int type) {
    return switch (type) {
      case Type.NS,
          Type.MD,
          Type.MF,
          Type.MB,
          Type.MX,
          Type.AFSDB,
          Type.RT,
          Type.SRV,
          Type.KX,
          Type.SVCB,
          Type.HTTPS ->
          true;
      default -> false;
    };
  }

  private static boolean isBelowCut(NodeCursor cut, int record) {
    return WireNames.isWithin(
        cut.page(),
        cut.rdataAt(record),
        cut.rdataLength(record),
        cut.page(),
        cut.nameAt(),
        cut.nameLength());
  }

  /** Whether no delegation or DNAME hides the node. */
  private boolean isAuthoritative(Zone zone, NodeCursor node) {
    byte[] page = node.page();
    int end = node.nameAt() + node.nameLength();
    int origin = end - zone.origin().length();
    for (int label = node.nameAt(); label <= origin; label += page[label] + 1) {
      if (!zone.find(page, label, end - label, ancestor)
          || (label < origin && ancestor.has(Type.NS))
          || (label > node.nameAt() && ancestor.has(Type.DNAME))) {
        return false;
      }
    }
    return true;
  }
}
