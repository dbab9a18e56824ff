package org.zoneferry.answer;

import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.CatalogSlot;
import org.zoneferry.zone.NodeCursor;
import org.zoneferry.zone.OwnerHashes;
import org.zoneferry.zone.WildcardName;
import org.zoneferry.zone.Zone;

/** The authoritative algorithm of RFC 1034 section 4.3.2, with RFC 4592 and RFC 6672. */
final class Lookup {
  private static final int MAX_ALIASES = 32;

  /** Not a response code: the lookup goes on at the last name in {@link #aliases}. */
  private static final int FOLLOW = -1;

  private static final int[] MAILBOX_TYPES = {Type.MB, Type.MG, Type.MR};
  private static final int[] MAIL_AGENT_TYPES = {Type.MD, Type.MF};

  private final VisibleZones zones;
  private final MessageWriter writer;
  private final RrsetWriter rrsets;
  private final Denials denials;
  private final AdditionalAddresses addresses;
  private final int[] labels = new int[Name.MAX_LENGTH / 2 + 1];
  private final WildcardName wildcard = new WildcardName();
  private final AliasTrail aliases = new AliasTrail();
  private final NodeSet dnames = new NodeSet();

  // Going down, these two take turns as a node and its child.
  private final NodeCursor upper = new NodeCursor();
  private final NodeCursor lower = new NodeCursor();

  private int type;
  private int subjectLength;
  private boolean leftZone;

  Lookup(VisibleZones zones, MessageWriter writer, OwnerHashes hashes) {
    this.zones = zones;
    this.writer = writer;
    rrsets = new RrsetWriter(writer);
    denials = new Denials(rrsets, hashes);
    addresses = new AdditionalAddresses(rrsets);
  }

  /** Writes the records that answer a question within {@code zone}; returns the response code. */
  int answer(Zone zone, Message query) {
    type = query.type();
    subjectLength = query.nameLength();
    leftZone = false;
    aliases.clear();
    dnames.clear();
    rrsets.begin(query.dnssecOk() && zone.isSigned());
    int rcode = descend(zone, query.bytes(), Header.LENGTH, query.nameLength());
    if (rcode == FOLLOW) {
      rcode = follow(zone, query);
    }
    denials.flush();
    return rcode;
  }

  /** The length of the end of the question's name that decided the last answer. */
  int subjectLength() {
    return subjectLength;
  }

  /** Whether the last answer ended in a referral, or in an alias to a name elsewhere. */
  boolean leftZone() {
    return leftZone;
  }

  /** Follows aliases until they loop or leave the zone. The code is the last name's (RFC 6604). */
  private int follow(Zone zone, Message query) {
    int firstSubject = subjectLength;
    int rcode = FOLLOW;
    while (rcode == FOLLOW) {
      byte[] target = aliases.bytes();
      int at = aliases.lastAt();
      int length = aliases.lastLength();
      CatalogSlot home = zones.enclosing(target, at, length);
      leftZone = home == null || !home.name().equals(zone.origin());
      boolean goesOn =
          aliases.size() <= MAX_ALIASES
              && !rrsets.isTruncated()
              && !aliases.loops(query.bytes(), Header.LENGTH, query.nameLength())
              && !leftZone;
      rcode = goesOn ? descend(zone, target, at, length) : Rcode.NOERROR;
    }
    subjectLength = firstSubject;
    return rcode;
  }

  /** Walks from the apex towards a name, one label at a time. */
  private int descend(Zone zone, byte[] name, int at, int length) {
    int end = at + length;
    int matched = end - zone.origin().length();
    int remaining = 0;
    for (int label = at; label < matched; label += name[label] + 1) {
      labels[remaining++] = label;
    }
    NodeCursor node = upper;
    node.moveTo(zone.apex());
    while (remaining > 0) {
      if (node.has(Type.DNAME)) {
        return substitute(node, name, at, matched, end);
      }
      int label = labels[--remaining];
      NodeCursor child = node == upper ? lower : upper;
      if (!zone.find(name, label, end - label, child) || isOnlyAHash(child)) {
        return noSuchName(zone, node, name, at, matched, end);
      }
      node = child;
      matched = label;
      if (node.has(Type.NS) && (remaining > 0 || type != Type.DS)) {
        return refer(zone, node, name, matched, end);
      }
    }
    return answerFrom(zone, node, name, at, at, end);
  }

  private int noSuchName(
      Zone zone, NodeCursor encloser, byte[] name, int at, int encloserAt, int end) {
    NodeCursor source = encloser == upper ? lower : upper;
    if (encloser.hasWildcardChild()
        && zone.find(wildcard.below(name, encloserAt, end), 0, wildcard.length(), source)) {
      subjectLength = end - encloserAt;
      denials.noCloserMatch(zone, name, at, encloserAt, end);
      return answerFrom(zone, source, name, at, encloserAt, end);
    }
    subjectLength = zone.origin().length();
    writer.setFlag(Header.AA);
    rrsets.requireNegativeSoa(zone);
    denials.noName(zone, name, at, encloserAt, end);
    return Rcode.NXDOMAIN;
  }

  /**
   * Answers from the node of a name or, if {@code encloserAt} lies past its start, a wildcard's.
   */
  private int answerFrom(Zone zone, NodeCursor node, byte[] name, int at, int encloserAt, int end) {
    writer.setFlag(Header.AA);
    int found = type == Type.ANY ? oneType(node) : type;
    if (node.has(found)) {
      rrsets.require(Section.ANSWER, name, at, end - at, node, found);
      denials.flush();
      addresses.forAnswer(zone, node, found);
    } else if (node.has(Type.CNAME)) {
      rrsets.require(Section.ANSWER, name, at, end - at, node, Type.CNAME);
      int record = node.find(Type.CNAME);
      aliases.add(name, at, 0, node.page(), node.rdataAt(record), node.rdataLength(record));
      return FOLLOW;
    } else if (!answerMailQuery(zone, node, name, at, end)) {
      rrsets.requireNegativeSoa(zone);
      denials.noData(zone, name, at, encloserAt, end);
    }
    return Rcode.NOERROR;
  }

  /** MAILB and MAILA each stand for several types (RFC 1035 section 3.2.3). */
  private boolean answerMailQuery(Zone zone, NodeCursor node, byte[] name, int at, int end) {
    if (type != Type.MAILB && type != Type.MAILA) {
      return false;
    }
    int[] types = type == Type.MAILB ? MAILBOX_TYPES : MAIL_AGENT_TYPES;
    boolean found = false;
    for (int member : types) {
      rrsets.require(Section.ANSWER, name, at, end - at, node, member);
      found |= node.has(member);
    }
    if (found) {
      denials.flush();
      for (int member : types) {
        addresses.forAnswer(zone, node, member);
      }
    }
    return found;
  }

  private int refer(Zone zone, NodeCursor cut, byte[] name, int cutAt, int end) {
    subjectLength = end - cutAt;
    leftZone = true;
    rrsets.require(Section.AUTHORITY, name, cutAt, end - cutAt, cut, Type.NS);
    if (rrsets.isSigned() && cut.has(Type.DS)) {
      rrsets.require(Section.AUTHORITY, name, cutAt, end - cutAt, cut, Type.DS);
    } else {
      denials.noData(zone, name, cutAt, cutAt, end);
    }
    denials.flush();
    addresses.forReferral(zone, cut);
    return Rcode.NOERROR;
  }

  /** Replaces the end of a name by a DNAME's target (RFC 6672 section 3.2). */
  private int substitute(NodeCursor node, byte[] name, int at, int ownerAt, int end) {
    subjectLength = end - ownerAt;
    writer.setFlag(Header.AA);
    if (dnames.add(node)) {
      rrsets.require(Section.ANSWER, name, ownerAt, end - ownerAt, node, Type.DNAME);
    }
    int record = node.find(Type.DNAME);
    int length = ownerAt - at + node.rdataLength(record);
    if (length > Name.MAX_LENGTH) {
      return Rcode.YXDOMAIN;
    }
    aliases.add(
        name, at, ownerAt - at, node.page(), node.rdataAt(record), node.rdataLength(record));
    rrsets.requireCname(name, at, end - at, node, aliases);
    return type == Type.CNAME || type == Type.ANY ? Rcode.NOERROR : FOLLOW;
  }

  /** ANY gets a single RRset (RFC 8482 section 4.1), of real data if there is some. */
  private static int oneType(NodeCursor node) {
    for (int record = node.first(); record < node.end(); record = node.next(record)) {
      if (node.type(record) != Type.RRSIG && node.type(record) != Type.NSEC) {
        return node.type(record);
      }
    }
    return Type.NSEC;
  }

  /** The owner of a NSEC3 record does not exist as a name (RFC 5155 section 7.2.8). */
  private static boolean isOnlyAHash(NodeCursor node) {
    return node.has(Type.NSEC3) && !node.hasChildren() && oneType(node) == Type.NSEC3;
  }
}
