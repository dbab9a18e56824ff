package org.zoneferry.answer;

import static org.zoneferry.dns.ResourceRecord.FIXED_LENGTH;

import org.zoneferry.dns.Header;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.NodeCursor;
import org.zoneferry.zone.Zone;

/** Writes whole RRsets, with their signatures if the query wants them. */
final class RrsetWriter {
  private static final long ANY_TTL = Long.MAX_VALUE;

  private final MessageWriter writer;
  private final NodeCursor apex = new NodeCursor();
  private final byte[] cname = new byte[FIXED_LENGTH + Name.MAX_LENGTH];
  private boolean signed;
  private boolean truncated;

  RrsetWriter(MessageWriter writer) {
    this.writer = writer;
  }

  void begin(boolean withSignatures) {
    signed = withSignatures;
    truncated = false;
  }

  boolean isSigned() {
    return signed;
  }

  boolean isTruncated() {
    return truncated;
  }

  /** Writes an RRset that the response needs, under an owner spelt as the query spelt it. */
  void require(Section section, byte[] owner, int at, int length, NodeCursor node, int type) {
    truncateUnless(!truncated && write(section, owner, at, length, node, type, ANY_TTL));
  }

  void require(Section section, NodeCursor node, int type) {
    require(section, node.page(), node.nameAt(), node.nameLength(), node, type);
  }

  /** Writes the CNAME that a node's DNAME stands for, with the trail's last name as its target. */
  void requireCname(byte[] owner, int at, int length, NodeCursor dname, AliasTrail trail) {
    if (!truncated) {
      System.arraycopy(dname.page(), dname.find(Type.DNAME), cname, 0, FIXED_LENGTH);
      Octets.put16(cname, 0, Type.CNAME);
      Octets.put16(cname, FIXED_LENGTH - 2, trail.lastLength());
      System.arraycopy(trail.bytes(), trail.lastAt(), cname, FIXED_LENGTH, trail.lastLength());
      writer.writeOwner(owner, at, length, MessageWriter.NEW_OWNER);
      writer.writeBody(cname, 0);
      truncateUnless(writer.commit(Section.ANSWER));
    }
  }

  /** Writes the SOA of a negative answer, with the TTL of RFC 2308 section 3. */
  void requireNegativeSoa(Zone zone) {
    apex.moveTo(zone.apex());
    truncateUnless(
        !truncated
            && write(
                Section.AUTHORITY,
                apex.page(),
                apex.nameAt(),
                apex.nameLength(),
                apex,
                Type.SOA,
                zone.soa().minimum()));
  }

  /** Writes an additional RRset if there is room for it. */
  boolean offer(NodeCursor node, int type) {
    return !truncated
        && write(
            Section.ADDITIONAL, node.page(), node.nameAt(), node.nameLength(), node, type, ANY_TTL);
  }

  private boolean write(
      Section section, byte[] owner, int at, int length, NodeCursor node, int type, long maxTtl) {
    int record = node.find(type);
    if (record == Node.NONE) {
      return true;
    }
    int handle = MessageWriter.NEW_OWNER;
    for (; record != Node.NONE && writer.room() >= 0; record = node.nextOfType(record)) {
      handle = writer.writeOwner(owner, at, length, handle);
      writer.writeBody(node.page(), record, maxTtl);
    }
    if (signed && type != Type.RRSIG) {
      for (record = node.findSignature(type);
          record != Node.NONE && writer.room() >= 0;
          record = node.nextInSet(record)) {
        handle = writer.writeOwner(owner, at, length, handle);
        writer.writeBody(node.page(), record, maxTtl);
      }
    }
    return writer.commit(section);
  }

  private void truncateUnless(boolean fitted) {
    if (!fitted) {
      truncated = true;
      writer.setFlag(Header.TC);
    }
  }
}
