package org.zoneferry.zonefile;

import org.zoneferry.dns.Octets;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.ResourceRecord;

/** Appends to the data of a {@link RecordBuffer}. */
final class RdataWriter {
  /** What fits in a message beside the header and a record's fixed part, under the root's name. */
  private static final int MAX_LENGTH = 0xffff - 12 - 1 - ResourceRecord.FIXED_LENGTH;

  private final RecordBuffer record;

  RdataWriter(RecordBuffer record) {
    this.record = record;
  }

  int length() {
    return record.rdataLength();
  }

  void setLength(int length) {
    if (length > MAX_LENGTH) {
      throw new SyntaxException(
          "the record's data is longer than " + MAX_LENGTH + " octets, and so fits in no message");
    }
    record.setRdataLength(length);
  }

  /** The array, with room for {@code count} more octets; the caller then sets the length. */
  byte[] room(int count) {
    return record.rdataWithRoom(length() + count);
  }

  byte[] bytes() {
    return record.rdata();
  }

  void u8(int value) {
    room(1)[length()] = (byte) value;
    setLength(length() + 1);
  }

  void u16(int value) {
    Octets.put16(room(2), length(), value);
    setLength(length() + 2);
  }

  void u32(int value) {
    Octets.put32(room(4), length(), value);
    setLength(length() + 4);
  }

  void append(byte[] octets) {
    System.arraycopy(octets, 0, room(octets.length), length(), octets.length);
    setLength(length() + octets.length);
  }

  /** Leaves room for a length octet, and returns its place for {@link #endCounted}. */
  int beginCounted() {
    u8(0);
    return length() - 1;
  }

  void endCounted(int countAt) {
    int count = length() - countAt - 1;
    if (count > 0xff) {
      throw new SyntaxException("a field has " + count + " octets, where at most 255 fit");
    }
    bytes()[countAt] = (byte) count;
  }
}
