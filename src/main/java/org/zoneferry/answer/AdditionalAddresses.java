package org.zoneferry.answer;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/** Fills the additional section with the addresses of the hosts that a response names. */
final class AdditionalAddresses {
  private static final int MAX_HOSTS = 32;

  private final RrsetWriter rrsets;

  AdditionalAddresses(RrsetWriter rrsets) {
    this.rrsets = rrsets;
  }

  /** Glue below the cut must fit; glue from elsewhere in the zone may (RFC 9471 section 3). */
  void forReferral(Zone zone, Node cut) {
    byte[] page = cut.page();
    int first = cut.find(Type.NS);
    boolean siblings = false;
    for (int record = first;
        record != Node.NONE && !rrsets.isTruncated();
        record = cut.nextOfType(record)) {
      if (isBelowCut(cut, record)) {
        Node host = zone.findAfter(cut, page, cut.rdataAt(record), cut.rdataLength(record));
        if (host != null) {
          rrsets.require(Section.ADDITIONAL, host, Type.A);
          rrsets.require(Section.ADDITIONAL, host, Type.AAAA);
        }
      } else {
        siblings |=
            WireNames.isWithin(page, cut.rdataAt(record), cut.rdataLength(record), zone.origin());
      }
    }
    for (int record = first; siblings && record != Node.NONE; record = cut.nextOfType(record)) {
      Node host =
          isBelowCut(cut, record)
              ? null
              : zone.find(page, cut.rdataAt(record), cut.rdataLength(record));
      siblings = host == null || offer(host);
    }
  }

  void forAnswer(Zone zone, Node node, int type) {
    if (namesAHost(type) && !rrsets.isTruncated()) {
      offerHosts(zone, node, type);
    }
  }

  private void offerHosts(Zone zone, Node node, int type) {
    byte[] page = node.page();
    List<Node> hosts = new ArrayList<>();
    for (int record = node.find(type);
        record != Node.NONE && hosts.size() < MAX_HOSTS;
        record = node.nextOfType(record)) {
      int at = node.rdataAt(record) + RdataLayout.of(type).prefix();
      boolean self =
          page[at] == 0 && (type == Type.SVCB || type == Type.HTTPS); // RFC 9460 section 2.5.2
      Node host = self ? node : zone.find(page, at, WireNames.length(page, at));
      if (host != null
          && !hosts.contains(host)
          && (type == Type.NS || isAuthoritative(zone, host))) {
        hosts.add(host);
        if (!offer(host)) {
          return;
        }
      }
    }
  }

  private boolean offer(Node host) {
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

  private static boolean isBelowCut(Node cut, int record) {
    return WireNames.isWithin(
        cut.page(),
        cut.rdataAt(record),
        cut.rdataLength(record),
        cut.page(),
        cut.nameAt(),
        cut.nameLength());
  }

  /** Whether no delegation or DNAME hides the node. */
  private static boolean isAuthoritative(Zone zone, Node node) {
    byte[] page = node.page();
    int end = node.nameAt() + node.nameLength();
    int origin = end - zone.origin().length();
    for (int label = node.nameAt(); label <= origin; label += page[label] + 1) {
      Node ancestor = requireNonNull(zone.find(page, label, end - label));
      if ((label < origin && ancestor.has(Type.NS))
          || (label > node.nameAt() && ancestor.has(Type.DNAME))) {
        return false;
      }
    }
    return true;
  }
}
