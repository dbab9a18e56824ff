package org.zoneferry.zone;

import static org.zoneferry.dns.ResourceRecord.FIXED_LENGTH;

import java.util.Arrays;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.RdataLayout;

/**
 * A view like a {@link Node}, but one that moves from node to node, so that answering a query or
 * walking a zone allocates nothing. It belongs to one thread.
 */
public final class NodeCursor {
  private static final byte[] NOWHERE = {};

  private byte[] page = NOWHERE;
  private int at;
  private int first;
  private int end;

  static NodeCursor at(Node node) {
    NodeCursor cursor = new NodeCursor();
    cursor.moveTo(node);
    return cursor;
  }

  public void moveTo(Node node) {
    moveTo(node.page(), node.at());
  }

  public void moveTo(byte[] newPage, int newAt) {
    if (page != newPage) {
      page = newPage; // storing a reference costs a barrier of the collector
    }
    at = newAt;
    first = nameAt() + Node.nameLength(newPage, newAt);
    end = first + Octets.i32(newPage, newAt);
  }

  public Node toNode() {
    return new Node(page, at);
  }

  public byte[] page() {
    return page;
  }

  public int at() {
    return at;
  }

  public int nameAt() {
    return at + Node.HEADER_LENGTH;
  }

  public int nameLength() {
    return first - nameAt();
  }

  public boolean hasChildren() {
    return Node.hasChildren(page, at);
  }

  public boolean hasWildcardChild() {
    return Node.hasWildcardChild(page, at);
  }

  public boolean has(int type) {
    return Node.has(page, at, type);
  }

  public int first() {
    return first;
  }

  public int end() {
    return end;
  }

  public int next(int record) {
    return Node.next(page, record);
  }

  public int type(int record) {
    return Octets.u16(page, record);
  }

  public int rdataAt(int record) {
    return record + FIXED_LENGTH;
  }

  public int rdataLength(int record) {
    return next(record) - rdataAt(record);
  }

  /** The first record of a type, or {@link Node#NONE}. */
  public int find(int type) {
    return Node.find(page, first, end, type);
  }

  /** The first RRSIG that covers a type, or {@link Node#NONE}. */
  public int findSignature(int coveredType) {
    return Node.findSignature(page, first, end, coveredType);
  }

  /** The next record of the same RRset; signatures form one set for each type they cover. */
  public int nextInSet(int record) {
    int following = next(record);
    return following < end && Node.inSameSet(page, record, following) ? following : Node.NONE;
  }

  public int nextOfType(int record) {
    int following = next(record);
    return following < end && type(following) == type(record) ? following : Node.NONE;
  }

  Name name() {
    return Name.copyOf(page, nameAt());
  }

  int size() {
    return end - at;
  }

  int recordCount() {
    return Node.count(page, first, end);
  }

  boolean hasSameRecords(NodeCursor other) {
    return Arrays.equals(page, first, end, other.page, other.first, other.end);
  }

  /** Compares a record with one of another node, by type and canonical data. */
  int compareRecords(int record, NodeCursor other, int otherRecord) {
    int order = type(record) - other.type(otherRecord);
    return order != 0
        ? order
        : RdataLayout.of(type(record))
            .compare(
                page,
                rdataAt(record),
                rdataLength(record),
                other.page,
                other.rdataAt(otherRecord),
                other.rdataLength(otherRecord));
  }
}
