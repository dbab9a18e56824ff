package org.zoneferry.zone;

import static org.zoneferry.dns.ResourceRecord.FIXED_LENGTH;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.WireNames;

/** Collects the records of one name, in any order, and writes them as a {@link Node}. */
final class NodeDraft {
  private static final int TTL = 4;
  private static final int INSERTION_SORT_LIMIT = 24;

  private final byte[] name = new byte[Name.MAX_LENGTH + Long.BYTES];
  private int nameLength;
  private byte[] records = new byte[64];
  private int used;
  private int[] offsets = new int[8];
  private int count;
  private int recordsLength;

  void start(byte[] owner, int at, int length) {
    System.arraycopy(owner, at, name, 0, length);
    nameLength = length;
    used = 0;
    count = 0;
    recordsLength = 0;
  }

  boolean isFor(byte[] owner, int length) {
    return length == nameLength && WireNames.equal(name, 0, owner, 0, length);
  }

  boolean isEmpty() {
    return count == 0;
  }

  void add(int type, int ttl, byte[] rdata, int at, int length) {
    if (used + FIXED_LENGTH + length > records.length) {
      Heap.require(2L * used);
      records = Octets.ensure(records, used + FIXED_LENGTH + length);
    }
    if (count == offsets.length) {
      offsets = Arrays.copyOf(offsets, count * 2);
    }
    offsets[count++] = used;
    Octets.put16(records, used, type);
    Octets.put16(records, used + 2, DnsClass.IN);
    Octets.put32(records, used + TTL, ttl);
    Octets.put16(records, used + FIXED_LENGTH - 2, length);
    System.arraycopy(rdata, at, records, used + FIXED_LENGTH, length);
    used += FIXED_LENGTH + length;
    recordsLength += FIXED_LENGTH + length;
  }

  void add(Node node, int record) {
    add(
        node.type(record),
        node.ttl(record),
        node.page(),
        node.rdataAt(record),
        node.rdataLength(record));
  }

  void addAll(Node node) {
    for (int record = node.first(), end = node.end(); record < end; record = node.next(record)) {
      add(node, record);
    }
  }

  /**
   * Sorts the records, keeps the first of each duplicate, and gives each RRset the TTL of the
   * record added to it first (RFC 2181 section 5).
   *
   * @param mixedTtls told the type of each RRset whose TTLs differed
   */
  void normalize(IntConsumer mixedTtls) {
    if (count < 2) {
      return;
    }
    boolean ascending = isAscending();
    if (!ascending) {
      sort();
    }
    for (int start = 0, end; start < count; start = end) {
      end = start + 1;
      while (end < count && Node.inSameSet(records, offsets[start], offsets[end])) {
        end++;
      }
      if (end > start + 1 && unifyTtls(start, end)) {
        mixedTtls.accept(Octets.u16(records, offsets[start]));
      }
    }
    if (!ascending) {
      dropDuplicates();
    }
  }

  Name name() {
    return Name.copyOf(name, 0);
  }

  int size() {
    return Node.HEADER_LENGTH + nameLength + recordsLength;
  }

  /** Fills a zeroed stretch of {@link #size} octets. */
  void writeTo(byte[] page, int at) {
    Node.initialize(page, at, name, nameLength, recordsLength);
    int position = at + Node.HEADER_LENGTH + nameLength;
    for (int i = 0; i < count; i++) {
      int length = FIXED_LENGTH + rdataLength(offsets[i]);
      System.arraycopy(records, offsets[i], page, position, length);
      Node.noteType(page, at, Octets.u16(page, position));
      position += length;
    }
  }

  private boolean isAscending() {
    for (int i = 1; i < count; i++) {
      if (compare(offsets[i - 1], offsets[i]) >= 0) {
        return false;
      }
    }
    return true;
  }

  private void sort() {
    if (count > INSERTION_SORT_LIMIT) {
      offsets =
          Arrays.stream(offsets, 0, count).boxed().sorted(this::compare).mapToInt(i -> i).toArray();
      return;
    }
    for (int i = 1; i < count; i++) {
      int offset = offsets[i];
      int j = i;
      for (; j > 0 && compare(offsets[j - 1], offset) > 0; j--) {
        offsets[j] = offsets[j - 1];
      }
      offsets[j] = offset;
    }
  }

  private boolean unifyTtls(int start, int end) {
    int earliest = offsets[start];
    for (int i = start + 1; i < end; i++) {
      earliest = Math.min(earliest, offsets[i]);
    }
    int ttl = Octets.i32(records, earliest + TTL);
    boolean differed = false;
    for (int i = start; i < end; i++) {
      differed |= Octets.i32(records, offsets[i] + TTL) != ttl;
      Octets.put32(records, offsets[i] + TTL, ttl);
    }
    return differed;
  }

  private void dropDuplicates() {
    int kept = 1;
    for (int i = 1; i < count; i++) {
      if (compare(offsets[kept - 1], offsets[i]) == 0) {
        recordsLength -= FIXED_LENGTH + rdataLength(offsets[i]);
      } else {
        offsets[kept++] = offsets[i];
      }
    }
    count = kept;
  }

  private int compare(int a, int b) {
    int type = Octets.u16(records, a);
    int order = type - Octets.u16(records, b);
    return order != 0
        ? order
        : RdataLayout.of(type)
            .compare(
                records,
                a + FIXED_LENGTH,
                rdataLength(a),
                records,
                b + FIXED_LENGTH,
                rdataLength(b));
  }

  private int rdataLength(int offset) {
    return Octets.u16(records, offset + FIXED_LENGTH - 2);
  }
}
