package org.zoneferry.dns;

/** The offsets and flag bits of a message header (RFC 1035 section 4.1.1). */
public final class Header {
  public static final int LENGTH = 12;
  public static final int MAX_MESSAGE_LENGTH = 0xffff;

  public static final int QR = 0x8000;
  public static final int AA = 0x0400;
  public static final int TC = 0x0200;
  public static final int RD = 0x0100;
  public static final int RA = 0x0080;
  public static final int AD = 0x0020;
  public static final int CD = 0x0010;

  public static final int QUERY = 0;
  public static final int IQUERY = 1;
  public static final int CQUERYM = 2;
  public static final int CQUERYU = 3;
  public static final int NOTIFY = 4;
  public static final int UPDATE = 5;

  static final int FLAGS = 2;
  static final int OPCODE_SHIFT = 11;
  static final int OPCODE_MASK = 0xf << OPCODE_SHIFT;
  static final int RCODE_MASK = 0xf;

  private Header() {}

  /** The part of a message's response code that its header holds. */
  public static int rcodeOf(byte[] message) {
    return Octets.u16(message, FLAGS) & RCODE_MASK;
  }

  public static int flagsOf(int opcode) {
    return opcode << OPCODE_SHIFT;
  }
}
