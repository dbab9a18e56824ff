package org.zoneferry.dns;

import static org.zoneferry.dns.ResourceRecord.FIXED_LENGTH;

/**
 * Writes messages with compressed names into a buffer that it reuses. Records go in groups: one
 * that would pass the limit is taken back whole by {@link #commit}.
 */
public final class MessageWriter {
  /** For an owner that is not known to stand in the message already. */
  public static final int NEW_OWNER = NameCompressor.NONE;

  /** The length up to which every name in a message can be pointed at. */
  public static final int COMPRESSIBLE_LENGTH = NameCompressor.MAX_TARGET + 1;

  private final NameCompressor compressor = new NameCompressor();
  private byte[] bytes = new byte[Edns.PLAIN_UDP_SIZE];
  private int position;
  private int limit;
  private int questionLength;
  private int committed;
  private int uncommittedRecords;

  public void begin(int id, int flags, int maxLength) {
    compressor.nextMessage();
    Octets.put32(bytes, 0, id << 16 | flags);
    Octets.put32(bytes, 4, 0);
    Octets.put32(bytes, 8, 0);
    position = Header.LENGTH;
    committed = position;
    uncommittedRecords = 0;
    questionLength = 0;
    limit = maxLength;
  }

  /** Makes it a message that was written elsewhere, and is finished. */
  public void replaceWith(byte[] message, int length) {
    bytes = Octets.ensure(bytes, length);
    System.arraycopy(message, 0, bytes, 0, length);
    position = length;
    committed = length;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return position;
  }

  public void setFlag(int flag) {
    Octets.put16(bytes, Header.FLAGS, Octets.u16(bytes, Header.FLAGS) | flag);
  }

  public boolean hasFlag(int flag) {
    return (Octets.u16(bytes, Header.FLAGS) & flag) != 0;
  }

  public int count(Section section) {
    return Octets.u16(bytes, section.countAt);
  }

  /** The octets left before the limit; negative while a group overflows. */
  public int room() {
    return limit - position;
  }

  public void writeQuestion(byte[] name, int at, int length, int type, int dnsClass) {
    if (position == Header.LENGTH) {
      questionLength = length;
      copy(name, at, length);
    } else {
      writeOwner(name, at, length, NEW_OWNER);
    }
    put16(type);
    put16(dnsClass);
    uncommittedRecords++;
  }

  /**
   * Writes a record's owner, and returns a handle that writes the same owner again at no cost.
   *
   * @param handle from an earlier call for this owner, or {@link #NEW_OWNER}
   */
  public int writeOwner(byte[] name, int at, int length, int handle) {
    ensure(length + Long.BYTES);
    if (handle == NEW_OWNER) {
      return writeName(name, at, length);
    }
    writePointer(handle);
    return handle;
  }

  /** Writes what follows an owner, from type to data, out of its uncompressed wire form. */
  public void writeBody(byte[] source, int at) {
    int rdataLength = Octets.u16(source, at + FIXED_LENGTH - 2);
    RdataLayout layout = RdataLayout.of(Octets.u16(source, at));
    ensure(FIXED_LENGTH + rdataLength + Long.BYTES);
    uncommittedRecords++;
    if (layout.rule() != RdataLayout.NameRule.COMPRESSIBLE) {
      copy(source, at, FIXED_LENGTH + rdataLength);
      return;
    }
    int rdataAt = position + FIXED_LENGTH;
    int from = at + FIXED_LENGTH + layout.prefix();
    copy(source, at, from - at);
    for (int i = 0; i < layout.names(); i++) {
      int length = WireNames.length(source, from);
      writeName(source, from, length);
      from += length;
    }
    copy(source, from, layout.suffix());
    Octets.put16(bytes, rdataAt - 2, position - rdataAt);
  }

  /** As {@link #writeBody(byte[], int)}, with a TTL of at most {@code maxTtl}. */
  public void writeBody(byte[] source, int at, long maxTtl) {
    int ttlAt = position + 4;
    writeBody(source, at);
    Octets.put32(bytes, ttlAt, (int) Math.min(Octets.u32(bytes, ttlAt), maxTtl));
  }

  public void writeRecord(ResourceRecord record) {
    writeOwner(record.owner().wire(), 0, record.owner().length(), NEW_OWNER);
    writeBody(record.wireBody(), 0);
  }

  /**
   * Copies the records of one name, from {@code first} up to {@code end}, in their stored form.
   * Only the owners are compressed, against the question; that is several times as fast as looking
   * for every shared suffix. It does nothing, and returns false, if the owner could not be pointed
   * at or the records are many.
   */
  public boolean copyRecords(byte[] source, int ownerAt, int ownerLength, int first, int end) {
    int most = ownerLength + 2 * (end - first);
    if (position > NameCompressor.MAX_TARGET || most > Math.min(room(), COMPRESSIBLE_LENGTH)) {
      return false;
    }
    ensure(most);
    byte[] out = bytes;
    int owner = position;
    int relative = ownerLength - questionLength;
    if (relative > 0 && endsQuestion(source, ownerAt + relative, questionLength)) {
      copy(source, ownerAt, relative);
      writePointer(Header.LENGTH);
    } else {
      copy(source, ownerAt, ownerLength);
    }
    int to = position;
    int records = 0;
    for (int at = first, length; at < end; at += length, to += length, records++) {
      if (at != first) {
        Octets.put16(out, to, NameCompressor.POINTER | owner);
        to += 2;
      }
      length = FIXED_LENGTH + Octets.u16(source, at + FIXED_LENGTH - 2);
      System.arraycopy(source, at, out, to, length);
    }
    position = to;
    uncommittedRecords += records;
    return true;
  }

  /** Adds all written since the last commit to a section if it fits, and otherwise drops it. */
  public boolean commit(Section section) {
    if (position > limit) {
      position = committed;
      uncommittedRecords = 0;
      questionLength = position == Header.LENGTH ? 0 : questionLength;
      compressor.rewind(position);
      return false;
    }
    commitPastLimit(section);
    return true;
  }

  /** Ends the additional section with an OPT record, in room that was reserved for it. */
  public void writeOpt(int rcode, boolean dnssecOk, byte[] options, int optionsLength) {
    ensure(Edns.OPT_LENGTH + optionsLength);
    bytes[position] = 0;
    Octets.put32(bytes, position + 1, Type.OPT << 16 | Edns.UDP_SIZE);
    Octets.put32(bytes, position + 5, (rcode >> 4) << 24 | (dnssecOk ? Edns.DNSSEC_OK : 0));
    Octets.put16(bytes, position + 9, optionsLength);
    position += Edns.OPT_LENGTH;
    copy(options, 0, optionsLength);
    uncommittedRecords++;
    commitPastLimit(Section.ADDITIONAL);
  }

  void writeTsig(byte[] record) {
    ensure(record.length);
    copy(record, 0, record.length);
    uncommittedRecords++;
    commitPastLimit(Section.ADDITIONAL);
  }

  void reserve(int octets) {
    limit -= octets;
  }

  private void commitPastLimit(Section section) {
    Octets.put16(bytes, section.countAt, count(section) + uncommittedRecords);
    uncommittedRecords = 0;
    committed = position;
  }

  private int writeName(byte[] name, int at, int length) {
    int start = position;
    int label = at;
    int target = NameCompressor.NONE;
    for (; name[label] != 0; label += name[label] + 1) {
      int rest = at + length - label;
      target =
          endsQuestion(name, label, rest)
              ? Header.LENGTH + questionLength - rest
              : compressor.findOrNote(bytes, start, start + label - at, name, label, rest);
      if (target != NameCompressor.NONE) {
        break;
      }
    }
    if (target == NameCompressor.NONE) {
      copy(name, at, length);
    } else {
      copy(name, at, label - at);
      writePointer(target);
    }
    if (label == at) {
      return target;
    }
    return start <= NameCompressor.MAX_TARGET ? start : NEW_OWNER;
  }

  /** Most names end as the question does, which takes no table to find. */
  private boolean endsQuestion(byte[] name, int at, int length) {
    return length <= questionLength
        && WireNames.identical(bytes, Header.LENGTH + questionLength - length, name, at, length);
  }

  private void writePointer(int target) {
    put16(NameCompressor.POINTER | target);
  }

  private void put16(int value) {
    Octets.put16(bytes, position, value);
    position += 2;
  }

  private void copy(byte[] source, int at, int length) {
    System.arraycopy(source, at, bytes, position, length);
    position += length;
  }

  private void ensure(int more) {
    if (position + more > bytes.length) {
      bytes = Octets.ensure(bytes, position + more);
    }
  }
}
