package org.zoneferry.dns;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A received message: its own buffer, and an outline of where its parts lie. One instance can be
 * loaded again and again, so that reading a query allocates nothing.
 */
public final class Message {
  /** An absent part. */
  public static final int NONE = -1;

  private byte[] bytes = new byte[Edns.PLAIN_UDP_SIZE];
  private WireReader reader = new WireReader(bytes, 0, 0);
  private int length;
  private int questionEnd;
  private int answersAt;
  private int soaEnd;
  private int optAt;
  private int tsigAt;

  /** Bit n is set if the EDNS option with code n is present; higher codes are of no interest. */
  private int options;

  private boolean repeatsOption;

  public static Message parse(byte[] wire, int length) throws WireFormatException {
    Message message = new Message();
    System.arraycopy(wire, 0, message.load(length), 0, length);
    message.parse();
    return message;
  }

  /** Returns the array into which the caller copies the next message, before it calls parse. */
  public byte[] load(int newLength) {
    if (newLength > bytes.length) {
      bytes = new byte[Math.max(newLength, 2 * bytes.length)];
      reader = new WireReader(bytes, 0, 0);
    }
    length = newLength;
    return bytes;
  }

  /** Finds the parts. After a failure, the header and the parts before the fault can be read. */
  public void parse() throws WireFormatException {
    questionEnd = NONE;
    soaEnd = NONE;
    optAt = NONE;
    tsigAt = NONE;
    options = 0;
    repeatsOption = false;
    reader.reset(0, length);
    reader.skip(Header.LENGTH);
    parseQuestions();
    answersAt = reader.position();
    for (int i = count(Section.ANSWER) + count(Section.AUTHORITY); i > 0; i--) {
      parseDataRecord();
    }
    for (int i = count(Section.ADDITIONAL); i > 0; i--) {
      parseAdditionalRecord(i == 1);
    }
    if (reader.hasMore()) {
      if (!isPeersRequest()) {
        throw new WireFormatException("octets follow the last record");
      }
      length = reader.position(); // Windows DNS appends "MS"
    }
  }

  /** A copy of a well-formed message that outlives the next {@link #load}. */
  public Message copy() {
    try {
      return parse(bytes, length);
    } catch (WireFormatException e) {
      throw new IllegalStateException("only well-formed messages are copied", e);
    }
  }

  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }

  public int id() {
    return Octets.u16(bytes, 0);
  }

  public boolean has(int flag) {
    return (flags() & flag) != 0;
  }

  public int opcode() {
    return (flags() & Header.OPCODE_MASK) >> Header.OPCODE_SHIFT;
  }

  public int rcode() {
    return (hasEdns() ? Octets.u8(bytes, optAt + 5) << 4 : 0) | (flags() & Header.RCODE_MASK);
  }

  public int count(Section section) {
    return Octets.u16(bytes, section.countAt);
  }

  /** Whether there is exactly one question. Its name starts right after the header. */
  public boolean hasQuestion() {
    return questionEnd != NONE;
  }

  public int nameLength() {
    return questionEnd - 4 - Header.LENGTH;
  }

  public Name name() {
    return Name.copyOf(bytes, Header.LENGTH);
  }

  public int type() {
    return Octets.u16(bytes, questionEnd - 4);
  }

  public int dnsClass() {
    return Octets.u16(bytes, questionEnd - 2);
  }

  /** A reader at the first answer record. */
  public WireReader answers() {
    return new WireReader(bytes, answersAt, length);
  }

  /** The serial of the first SOA record in the answer or authority section. */
  public @Nullable Serial serial() {
    return soaEnd == NONE ? null : Soa.endingAt(bytes, soaEnd).serial();
  }

  public boolean hasEdns() {
    return optAt != NONE;
  }

  public int ednsVersion() {
    return Octets.u8(bytes, optAt + 6);
  }

  public boolean dnssecOk() {
    return hasEdns() && (Octets.u16(bytes, optAt + 7) & Edns.DNSSEC_OK) != 0;
  }

  /** The longest UDP response that suits both the sender and us. */
  public int udpLimit() {
    int offered = hasEdns() ? Octets.u16(bytes, optAt + 3) : 0;
    return Math.max(Edns.PLAIN_UDP_SIZE, Math.min(offered, Edns.UDP_SIZE));
  }

  public boolean hasOption(int code) {
    return (options & (1 << code)) != 0;
  }

  /** Whether ZONEVERSION came twice, which RFC 9660 section 3.2.1 makes an error. */
  public boolean repeatsZoneVersion() {
    return repeatsOption;
  }

  /** The data of the first EDNS option with this code. */
  public byte @Nullable [] option(int code) {
    if (!hasOption(code)) {
      return null;
    }
    int start = optionAt(code);
    return Arrays.copyOfRange(bytes, start, start + optionLength(code));
  }

  /** Where the data of the first option with this code starts. There must be one. */
  public int optionAt(int code) {
    int at = optAt + Edns.OPT_LENGTH;
    while (Octets.u16(bytes, at) != code) {
      at += Edns.OPTION_HEADER_LENGTH + Octets.u16(bytes, at + 2);
    }
    return at + Edns.OPTION_HEADER_LENGTH;
  }

  public int optionLength(int code) {
    return Octets.u16(bytes, optionAt(code) - 2);
  }

  public boolean isSigned() {
    return tsigAt != NONE;
  }

  /** Where the signature starts, or the length if there is none. */
  public int unsignedLength() {
    return isSigned() ? tsigAt : length;
  }

  int tsigAt() {
    return tsigAt;
  }

  int flags() {
    return Octets.u16(bytes, Header.FLAGS);
  }

  private boolean isPeersRequest() {
    return !has(Header.QR)
        && hasQuestion()
        && (opcode() == Header.NOTIFY || type() == Type.AXFR || type() == Type.IXFR);
  }

  private void parseQuestions() throws WireFormatException {
    int questions = count(Section.QUESTION);
    for (int i = 0; i < questions; i++) {
      boolean compressed = reader.skipName();
      if (i == 0 && (compressed || reader.position() - Header.LENGTH > Name.MAX_LENGTH)) {
        throw new WireFormatException("the question has a malformed name");
      }
      reader.skip(4);
    }
    if (questions == 1) {
      questionEnd = reader.position();
    }
  }

  private void parseDataRecord() throws WireFormatException {
    reader.skipName();
    int fixed = reader.skip(ResourceRecord.FIXED_LENGTH);
    int type = Octets.u16(bytes, fixed);
    int rdataLength = Octets.u16(bytes, fixed + 8);
    if (type == Type.OPT) {
      noteOpt(fixed);
    }
    reader.skip(rdataLength);
    if (type == Type.OPT || type == Type.TSIG) {
      throw new WireFormatException("an OPT or TSIG record is outside the additional section");
    }
    if (type == Type.SOA && soaEnd == NONE && rdataLength >= Soa.MIN_RDATA_LENGTH) {
      soaEnd = reader.position();
    }
  }

  private void parseAdditionalRecord(boolean last) throws WireFormatException {
    int start = reader.position();
    reader.skipName();
    int fixed = reader.skip(ResourceRecord.FIXED_LENGTH);
    int type = Octets.u16(bytes, fixed);
    if (type == Type.OPT && (!noteOpt(fixed) || fixed != start + 1)) {
      throw new WireFormatException("the OPT record is repeated or has an owner");
    }
    int rdataAt = reader.skip(Octets.u16(bytes, fixed + 8));
    if (type == Type.OPT && ednsVersion() == 0) {
      int rdataEnd = reader.position();
      reader.reset(rdataAt, rdataEnd);
      parseOptions();
      reader.reset(rdataEnd, length);
    } else if (type == Type.TSIG) {
      if (!last) {
        throw new WireFormatException("the TSIG record is not the last");
      }
      tsigAt = start;
    }
  }

  /**
   * Returns whether it is the first. Even a faulty OPT record is noted, because its FORMERR must
   * have one too (RFC 6891 section 7).
   */
  private boolean noteOpt(int fixed) {
    if (optAt != NONE) {
      return false;
    }
    optAt = fixed - 1;
    return true;
  }

  private void parseOptions() throws WireFormatException {
    while (reader.hasMore()) {
      int code = reader.u16();
      reader.skip(reader.u16());
      if (code < Integer.SIZE) {
        repeatsOption |= code == Edns.ZONEVERSION && hasOption(code);
        options |= 1 << code;
      }
    }
  }
}
