package org.zoneferry.dns;

import java.util.Arrays;

/** A cursor over untrusted octets that checks every bound and expands compressed names. */
public final class WireReader {
  private static final int POINTER = 0xc0;

  /** No name needs more pointers than it has labels; a longer chain only wastes our time. */
  private static final int MAX_POINTERS = 128;

  private final byte[] bytes;
  private int end;
  private int position;

  public WireReader(byte[] bytes, int position, int end) {
    this.bytes = bytes;
    this.position = position;
    this.end = end;
  }

  /** Starts again, in the same array. */
  void reset(int newPosition, int newEnd) {
    position = newPosition;
    end = newEnd;
  }

  public int position() {
    return position;
  }

  public boolean hasMore() {
    return position < end;
  }

  /** Steps over {@code count} octets and returns where they start. */
  public int skip(int count) throws WireFormatException {
    if (count > end - position) {
      throw cutShort();
    }
    position += count;
    return position - count;
  }

  public int u16() throws WireFormatException {
    return Octets.u16(bytes, skip(2));
  }

  public int i32() throws WireFormatException {
    return Octets.i32(bytes, skip(4));
  }

  public byte[] octets(int count) throws WireFormatException {
    int start = skip(count);
    return Arrays.copyOfRange(bytes, start, position);
  }

  /** Steps over a name without following its pointer, and returns whether it had one. */
  public boolean skipName() throws WireFormatException {
    for (int label; (label = Octets.u8(bytes, skip(1))) != 0; skip(label)) {
      if (label >= POINTER) {
        skip(1);
        return true;
      }
      checkLabel(label);
    }
    return false;
  }

  public Name name() throws WireFormatException {
    byte[] name = new byte[Name.MAX_LENGTH];
    readName(name, 0);
    return Name.copyOf(name, 0);
  }

  /** Reads a record, which must be zone data of class IN, and expands its names. */
  public void readRecord(RecordBuffer record) throws WireFormatException {
    record.setOwnerLength(readName(record.owner(), 0));
    int fixed = skip(ResourceRecord.FIXED_LENGTH);
    record.setType(Octets.u16(bytes, fixed));
    record.setTtl(Octets.i32(bytes, fixed + 4));
    if (Octets.u16(bytes, fixed + 2) != DnsClass.IN || !Type.isData(record.type())) {
      throw bad(record, "is not zone data of class IN");
    }
    int length = Octets.u16(bytes, fixed + 8);
    if (length > end - position) {
      throw cutShort();
    }
    readRdata(record, position + length);
  }

  /** Reads an entry of an UPDATE, which may lack its data, and returns its class. */
  public int readUpdateEntry(RecordBuffer record) throws WireFormatException {
    record.setOwnerLength(readName(record.owner(), 0));
    record.setType(u16());
    int dnsClass = u16();
    record.setTtl(i32());
    int length = u16();
    if (length > end - position) {
      throw cutShort();
    }
    record.setRdataLength(0);
    if (length > 0 || dnsClass == DnsClass.IN) {
      readRdata(record, position + length);
    }
    return dnsClass;
  }

  private void readRdata(RecordBuffer record, int rdataEnd) throws WireFormatException {
    RdataLayout layout = RdataLayout.of(record.type());
    byte[] out = record.rdataWithRoom(rdataEnd - position + layout.names() * Name.MAX_LENGTH);
    int namesStart = layout.namesStart(bytes, position, rdataEnd);
    int used = 0;
    if (layout.names() > 0 && namesStart < rdataEnd) {
      used = namesStart - position;
      System.arraycopy(bytes, skip(used), out, 0, used);
      for (int i = 0; i < layout.names() && position <= rdataEnd; i++) {
        used += readName(out, used);
      }
      namesStart = position;
    } else if (layout.names() > 0) {
      throw bad(record, "lacks a name in its data");
    }
    int rest = rdataEnd - position;
    if (!layout.allowsSuffix(rdataEnd - namesStart) || used + rest > 0xffff) {
      throw bad(record, "has data of the wrong length");
    }
    System.arraycopy(bytes, skip(rest), out, used, rest);
    record.setRdataLength(used + rest);
  }

  /** Pointers must lead backwards, which rules out loops. */
  private int readName(byte[] out, int outAt) throws WireFormatException {
    int length = 0;
    int from = position;
    skipName();
    for (int pointers = 0; pointers <= MAX_POINTERS; pointers++) {
      int to = from;
      int label;
      while ((label = labelAt(to)) != 0 && label < POINTER) {
        to += checkLabel(label) + 1;
      }
      int run = to - from + (label == 0 ? 1 : 0);
      if (length + run > Name.MAX_LENGTH) {
        throw new WireFormatException("a name is longer than 255 octets");
      }
      System.arraycopy(bytes, from, out, outAt + length, run);
      length += run;
      if (label == 0) {
        return length;
      }
      int target = (label - POINTER) << Byte.SIZE | labelAt(to + 1);
      if (target >= from || target < Header.LENGTH) {
        break;
      }
      from = target;
    }
    throw new WireFormatException("a compression pointer does not lead to an earlier name");
  }

  private int labelAt(int at) throws WireFormatException {
    if (at >= end) {
      throw cutShort();
    }
    return Octets.u8(bytes, at);
  }

  private static int checkLabel(int length) throws WireFormatException {
    if (length > Name.MAX_LABEL_LENGTH) {
      throw new WireFormatException("a label has an unknown type");
    }
    return length;
  }

  private static WireFormatException cutShort() {
    return new WireFormatException("the message ends too early");
  }

  private static WireFormatException bad(RecordBuffer record, String why) {
    return new WireFormatException(
        "the "
            + Type.toText(record.type())
            + " record of "
            + Name.copyOf(record.owner(), 0)
            + " "
            + why);
  }
}
