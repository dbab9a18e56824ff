package org.zoneferry.dns;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;

/** Record and query types: the codes that the server acts on, and the mnemonics of all. */
public final class Type {
  public static final int A = 1;
  public static final int NS = 2;
  public static final int MD = 3;
  public static final int MF = 4;
  public static final int CNAME = 5;
  public static final int SOA = 6;
  public static final int MB = 7;
  public static final int MG = 8;
  public static final int MR = 9;
  public static final int PTR = 12;
  public static final int MINFO = 14;
  public static final int MX = 15;
  public static final int TXT = 16;
  public static final int RP = 17;
  public static final int AFSDB = 18;
  public static final int RT = 21;
  public static final int NSAP_PTR = 23;
  public static final int SIG = 24;
  public static final int KEY = 25;
  public static final int PX = 26;
  public static final int AAAA = 28;
  public static final int NXT = 30;
  public static final int SRV = 33;
  public static final int NAPTR = 35;
  public static final int KX = 36;
  public static final int DNAME = 39;
  public static final int OPT = 41;
  public static final int DS = 43;
  public static final int RRSIG = 46;
  public static final int NSEC = 47;
  public static final int DNSKEY = 48;
  public static final int NSEC3 = 50;
  public static final int NSEC3PARAM = 51;
  public static final int ZONEMD = 63;
  public static final int SVCB = 64;
  public static final int HTTPS = 65;
  public static final int TSIG = 250;
  public static final int IXFR = 251;
  public static final int AXFR = 252;
  public static final int MAILB = 253;
  public static final int MAILA = 254;
  public static final int ANY = 255;

  private static final Map<Integer, String> MNEMONICS = new HashMap<>();
  private static final Map<String, Integer> CODES = new HashMap<>();

  static {
    register(1, "A NS MD MF CNAME SOA MB MG MR NULL WKS PTR HINFO MINFO MX TXT RP AFSDB X25 ISDN");
    register(21, "RT NSAP NSAP-PTR SIG KEY PX GPOS AAAA LOC NXT EID NIMLOC SRV ATMA NAPTR KX CERT");
    register(38, "A6 DNAME SINK OPT APL DS SSHFP IPSECKEY RRSIG NSEC DNSKEY DHCID NSEC3");
    register(51, "NSEC3PARAM TLSA SMIMEA");
    register(55, "HIP NINFO RKEY TALINK CDS CDNSKEY OPENPGPKEY CSYNC ZONEMD SVCB HTTPS DSYNC");
    register(67, "HHIT BRID");
    register(99, "SPF UINFO UID GID UNSPEC NID L32 L64 LP EUI48 EUI64");
    register(249, "TKEY TSIG IXFR AXFR MAILB MAILA ANY URI CAA AVC DOA AMTRELAY RESINFO WALLET");
    register(32768, "TA DLV");
  }

  private Type() {}

  /** The mnemonic, or {@code TYPEn} for a type without one (RFC 3597 section 5). */
  public static String toText(int type) {
    String mnemonic = MNEMONICS.get(type);
    return mnemonic != null ? mnemonic : "TYPE" + type;
  }

  /** The code of a mnemonic or of {@code TYPEn}, in any letter case. */
  public static OptionalInt parse(String text) {
    String upper = text.toUpperCase(Locale.ROOT);
    Integer code = CODES.get(upper);
    if (code == null && upper.matches("TYPE[0-9]{1,5}")) {
      code = Integer.valueOf(upper.substring("TYPE".length()));
    }
    return code == null || code > 0xffff ? OptionalInt.empty() : OptionalInt.of(code);
  }

  /** Whether records of this type can be part of a zone (RFC 6895 section 3.1). */
  public static boolean isData(int type) {
    return type != 0 && type != OPT && (type < 128 || type > 255);
  }

  private static void register(int firstCode, String mnemonics) {
    int code = firstCode;
    for (String mnemonic : mnemonics.split(" ", -1)) {
      MNEMONICS.put(code, mnemonic);
      CODES.put(mnemonic, code++);
    }
  }
}
