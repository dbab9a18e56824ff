package org.zoneferry.zone;

import static org.zoneferry.dns.ResourceRecord.FIXED_LENGTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;

/**
 * A view of one name and its records, packed in a page:
 *
 * <pre>
 * u32 length of the records | u32 children | u8 flags | u8 name length | name | records
 * </pre>
 *
 * <p>Records are in wire form without their owner, sorted by type and canonical data. A record is
 * identified by its offset in the page. An empty non-terminal has children but no records.
 */
public record Node(byte[] page, int at) {
  /** No such record. */
  public static final int NONE = -1;

  static final int HEADER_LENGTH = 10;
  private static final int CHILDREN = 4;
  private static final int FLAGS = 8;
  private static final int NAME_LENGTH = 9;

  private static final int HAS_NS = 1;
  private static final int HAS_CNAME = 2;
  private static final int HAS_DNAME = 4;
  private static final int HAS_SOA = 8;
  private static final int HAS_NSEC = 16;
  private static final int HAS_NSEC3 = 32;
  private static final int HAS_WILDCARD = 64;

  public int nameAt() {
    return at + HEADER_LENGTH;
  }

  public int nameLength() {
    return nameLength(page, at);
  }

  public Name name() {
    return Name.copyOf(page, nameAt());
  }

  public boolean hasRecords() {
    return first() != end();
  }

  public boolean hasChildren() {
    return hasChildren(page, at);
  }

  public boolean hasWildcardChild() {
    return hasWildcardChild(page, at);
  }

  /** Whether the node has records of a type; at once for the types that steer a lookup. */
  public boolean has(int type) {
    return has(page, at, type);
  }

  /** Whether the name is a zone cut below the apex. */
  public boolean isDelegation() {
    return has(Type.NS) && !has(Type.SOA);
  }

  public int first() {
    return nameAt() + nameLength();
  }

  public int end() {
    return first() + Octets.i32(page, at);
  }

  public int next(int record) {
    return next(page, record);
  }

  public int type(int record) {
    return Octets.u16(page, record);
  }

  public int ttl(int record) {
    return Octets.i32(page, record + 4);
  }

  public int rdataAt(int record) {
    return record + FIXED_LENGTH;
  }

  public int rdataLength(int record) {
    return Octets.u16(page, record + FIXED_LENGTH - 2);
  }

  /** The first record of a type, or {@link #NONE}. */
  public int find(int type) {
    return find(page, first(), end(), type);
  }

  /** The first RRSIG that covers a type, or {@link #NONE}. */
  public int findSignature(int coveredType) {
    return findSignature(page, first(), end(), coveredType);
  }

  public int nextOfType(int record) {
    int next = next(record);
    return next < end() && type(next) == type(record) ? next : NONE;
  }

  /** The next record of the same RRset; signatures form one set for each type they cover. */
  public int nextInSet(int record) {
    int next = next(record);
    return next < end() && inSameSet(page, record, next) ? next : NONE;
  }

  public int recordCount() {
    return count(page, first(), end());
  }

  public List<ResourceRecord> records() {
    Name owner = name();
    List<ResourceRecord> records = new ArrayList<>();
    for (int record = first(), end = end(); record < end; record = next(record)) {
      records.add(toRecord(owner, record));
    }
    return records;
  }

  public List<ResourceRecord> records(int type) {
    Name owner = name();
    List<ResourceRecord> records = new ArrayList<>();
    for (int record = find(type); record != NONE; record = nextOfType(record)) {
      records.add(toRecord(owner, record));
    }
    return records;
  }

  /** Compares the names of two nodes in canonical order. */
  public int compareNames(Node other) {
    return WireNames.compare(page, nameAt(), other.page, other.nameAt());
  }

  int size() {
    return size(page, at);
  }

  boolean isNamed(byte[] name, int nameAt, int length) {
    return isNamed(page, at, name, nameAt, length);
  }

  boolean exists() {
    return hasRecords() || hasChildren();
  }

  // These read a node in place, for callers that must not make an object of it.

  static int nameLength(byte[] page, int at) {
    return Octets.u8(page, at + NAME_LENGTH);
  }

  static int size(byte[] page, int at) {
    return HEADER_LENGTH + nameLength(page, at) + Octets.i32(page, at);
  }

  static boolean isNamed(byte[] page, int at, byte[] name, int nameAt, int length) {
    return nameLength(page, at) == length
        && WireNames.equal(page, at + HEADER_LENGTH, name, nameAt, length);
  }

  static boolean hasChildren(byte[] page, int at) {
    return Octets.i32(page, at + CHILDREN) != 0;
  }

  static boolean hasWildcardChild(byte[] page, int at) {
    return (page[at + FLAGS] & HAS_WILDCARD) != 0;
  }

  static boolean has(byte[] page, int at, int type) {
    int flag = flagOf(type);
    if (flag != 0) {
      return (page[at + FLAGS] & flag) != 0;
    }
    int first = at + HEADER_LENGTH + nameLength(page, at);
    return find(page, first, first + Octets.i32(page, at), type) != NONE;
  }

  static int next(byte[] page, int record) {
    return record + FIXED_LENGTH + Octets.u16(page, record + FIXED_LENGTH - 2);
  }

  static int count(byte[] page, int first, int end) {
    int count = 0;
    for (int record = first; record < end; record = next(page, record)) {
      count++;
    }
    return count;
  }

  static int find(byte[] page, int first, int end, int type) {
    for (int record = first; record < end; record = next(page, record)) {
      int found = Octets.u16(page, record);
      if (found >= type) {
        return found == type ? record : NONE;
      }
    }
    return NONE;
  }

  static int findSignature(byte[] page, int first, int end, int coveredType) {
    int record = find(page, first, end, Type.RRSIG);
    while (record != NONE && Octets.u16(page, record + FIXED_LENGTH) != coveredType) {
      record = find(page, next(page, record), end, Type.RRSIG);
    }
    return record;
  }

  static boolean inSameSet(byte[] bytes, int a, int b) {
    int type = Octets.u16(bytes, a);
    return type == Octets.u16(bytes, b)
        && ((type != Type.RRSIG && type != Type.SIG)
            || Octets.u16(bytes, a + FIXED_LENGTH) == Octets.u16(bytes, b + FIXED_LENGTH));
  }

  /** Whether a node starts here; the unused end of a page is zero. */
  static boolean startsAt(byte[] page, int at) {
    return at + HEADER_LENGTH < page.length && page[at + NAME_LENGTH] != 0;
  }

  // The rest changes the page, and is only for nodes that no zone holds yet.

  static Node empty(Name name) {
    byte[] page = new byte[HEADER_LENGTH + name.length()];
    initialize(page, 0, name.wire(), name.length(), 0);
    return new Node(page, 0);
  }

  static void initialize(byte[] page, int at, byte[] name, int nameLength, int recordsLength) {
    Octets.put32(page, at, recordsLength);
    page[at + NAME_LENGTH] = (byte) nameLength;
    System.arraycopy(name, 0, page, at + HEADER_LENGTH, nameLength);
  }

  static void noteType(byte[] page, int at, int type) {
    page[at + FLAGS] |= (byte) flagOf(type);
  }

  static void noteChild(byte[] page, int at, boolean added, boolean wildcard) {
    Octets.put32(page, at + CHILDREN, Octets.i32(page, at + CHILDREN) + (added ? 1 : -1));
    if (wildcard) {
      page[at + FLAGS] =
          (byte) (added ? page[at + FLAGS] | HAS_WILDCARD : page[at + FLAGS] & ~HAS_WILDCARD);
    }
  }

  void adoptChildrenOf(Node other) {
    Octets.put32(page, at + CHILDREN, Octets.i32(other.page, other.at + CHILDREN));
    page[at + FLAGS] |= (byte) (other.page[other.at + FLAGS] & HAS_WILDCARD);
  }

  Node copy() {
    return new Node(Arrays.copyOfRange(page, at, end()), 0);
  }

  ResourceRecord toRecord(Name owner, int record) {
    return new ResourceRecord(
        owner, type(record), ttl(record), Arrays.copyOfRange(page, rdataAt(record), next(record)));
  }

  private static int flagOf(int type) {
    return switch (type) {
      case Type.NS -> HAS_NS;
      case Type.CNAME -> HAS_CNAME;
      case Type.DNAME -> HAS_DNAME;
      case Type.SOA -> HAS_SOA;
      case Type.NSEC -> HAS_NSEC;
      case Type.NSEC3 -> HAS_NSEC3;
      default -> 0;
    };
  }
}
