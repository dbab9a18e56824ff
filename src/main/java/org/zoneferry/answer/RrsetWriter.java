package org.zoneferry.answer;

import org.zoneferry.dns.Header;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/** Writes whole RRsets, with their signatures if the query wants them. */
final class RrsetWriter {
  private static final long ANY_TTL = Long.MAX_VALUE;

  private final MessageWriter writer;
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
  void require(Section section, byte[] owner, int at, int length, Node node, int type) {
    truncateUnless(!truncated && write(section, owner, at, length, node, type, ANY_TTL));
  }

  void require(Section section, Node node, int type) {
    require(section, node.page(), node.nameAt(), node.nameLength(), node, type);
  }

  void require(Section section, ResourceRecord record) {
    if (!truncated) {
      writer.writeRecord(record);
      truncateUnless(writer.commit(section));
    }
  }

  /** Writes the SOA of a negative answer, with the TTL of RFC 2308 section 3. */
  void requireNegativeSoa(Zone zone) {
    Node apex = zone.apex();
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
  boolean offer(Node node, int type) {
    return !truncated
        && write(
            Section.ADDITIONAL, node.page(), node.nameAt(), node.nameLength(), node, type, ANY_TTL);
  }

  private boolean write(
      Section section, byte[] owner, int at, int length, Node node, int type, long maxTtl) {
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
