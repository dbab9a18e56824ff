package org.zoneferry.dns;

/** The constants of EDNS(0) (RFC 6891) and the codes of its options. */
public final class Edns {
  /** Small enough to cross almost any path without fragments. */
  public static final int UDP_SIZE = 1232;

  public static final int NSID = 3;
  public static final int EXPIRE = 9;
  public static final int COOKIE = 10;
  public static final int EXTENDED_ERROR = 15;
  public static final int ZONEVERSION = 19;

  static final int PLAIN_UDP_SIZE = 512;
  static final int OPT_LENGTH = 11;
  static final int OPTION_HEADER_LENGTH = 4;
  static final int DNSSEC_OK = 0x8000;

  private Edns() {}
}
