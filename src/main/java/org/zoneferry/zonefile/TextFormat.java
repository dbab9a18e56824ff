package org.zoneferry.zonefile;

import static org.zoneferry.zonefile.Field.ADDRESS_PREFIXES;
import static org.zoneferry.zonefile.Field.ALGORITHM;
import static org.zoneferry.zonefile.Field.AMT_RELAY;
import static org.zoneferry.zonefile.Field.ATM_ADDRESS;
import static org.zoneferry.zonefile.Field.BASE64;
import static org.zoneferry.zonefile.Field.CERTIFICATE_TYPE;
import static org.zoneferry.zonefile.Field.DIGEST_TYPE;
import static org.zoneferry.zonefile.Field.EUI48;
import static org.zoneferry.zonefile.Field.EUI64;
import static org.zoneferry.zonefile.Field.HASH;
import static org.zoneferry.zonefile.Field.HEX;
import static org.zoneferry.zonefile.Field.HISTORIC;
import static org.zoneferry.zonefile.Field.HOST_IDENTITY;
import static org.zoneferry.zonefile.Field.IPSEC_GATEWAY;
import static org.zoneferry.zonefile.Field.IPV4;
import static org.zoneferry.zonefile.Field.IPV6;
import static org.zoneferry.zonefile.Field.KEY_PROTOCOL;
import static org.zoneferry.zonefile.Field.LAST_STRING;
import static org.zoneferry.zonefile.Field.LOCATION;
import static org.zoneferry.zonefile.Field.LOCATOR;
import static org.zoneferry.zonefile.Field.NAME;
import static org.zoneferry.zonefile.Field.NOTIFY_SCHEME;
import static org.zoneferry.zonefile.Field.OPTIONAL_BASE64;
import static org.zoneferry.zonefile.Field.OPTIONAL_STRING;
import static org.zoneferry.zonefile.Field.PERIOD;
import static org.zoneferry.zonefile.Field.SALT;
import static org.zoneferry.zonefile.Field.SERVICE_PARAMETERS;
import static org.zoneferry.zonefile.Field.STRING;
import static org.zoneferry.zonefile.Field.STRINGS;
import static org.zoneferry.zonefile.Field.TAG;
import static org.zoneferry.zonefile.Field.TIME;
import static org.zoneferry.zonefile.Field.TYPE;
import static org.zoneferry.zonefile.Field.TYPE_BITMAP;
import static org.zoneferry.zonefile.Field.U16;
import static org.zoneferry.zonefile.Field.U32;
import static org.zoneferry.zonefile.Field.U8;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Type;

/**
 * How a type's data is written.
 *
 * @param portable whether BIND 9.18, Knot 3.2 and NSD 4.6 all know its mnemonic and this form
 */
record TextFormat(Field[] fields, boolean portable) {
  /** Types with a code below this are found by index. */
  private static final int INDEXED = 512;

  private static final @Nullable TextFormat[] BY_TYPE = new TextFormat[INDEXED];
  private static final Map<Integer, TextFormat> BY_HIGH_TYPE = new HashMap<>();

  static {
    portable("A", IPV4);
    portable("AAAA", IPV6);
    portable("NS CNAME PTR DNAME", NAME);
    portable("SOA", NAME, NAME, U32, PERIOD, PERIOD, PERIOD, PERIOD);
    portable("HINFO", STRING, STRING);
    portable("MINFO RP", NAME, NAME);
    portable("MX AFSDB RT KX LP", U16, NAME);
    portable("TXT SPF", STRINGS);
    portable("LOC", LOCATION);
    portable("SRV", U16, U16, U16, NAME);
    portable("NAPTR", U16, U16, STRING, STRING, STRING, NAME);
    portable("CERT", CERTIFICATE_TYPE, U16, ALGORITHM, BASE64);
    portable("APL", ADDRESS_PREFIXES);
    portable("DS CDS", U16, ALGORITHM, DIGEST_TYPE, HEX);
    portable("SSHFP", U8, U8, HEX);
    portable("IPSECKEY", U8, IPSEC_GATEWAY, OPTIONAL_BASE64);
    portable("RRSIG", TYPE, ALGORITHM, U8, PERIOD, TIME, TIME, U16, NAME, BASE64);
    portable("NSEC", NAME, TYPE_BITMAP);
    portable("DNSKEY CDNSKEY", U16, KEY_PROTOCOL, ALGORITHM, BASE64);
    portable("KEY", U16, KEY_PROTOCOL, ALGORITHM, OPTIONAL_BASE64);
    portable("DHCID OPENPGPKEY", BASE64);
    portable("NSEC3", U8, U8, U16, SALT, HASH, TYPE_BITMAP);
    portable("NSEC3PARAM", U8, U8, U16, SALT);
    portable("TLSA SMIMEA", U8, U8, U8, HEX);
    portable("CSYNC", U32, U16, TYPE_BITMAP);
    portable("ZONEMD", U32, U8, U8, HEX);
    portable("SVCB HTTPS", U16, NAME, SERVICE_PARAMETERS);
    portable("NID L64", U16, LOCATOR);
    portable("L32", U16, IPV4);
    portable("EUI48", EUI48);
    portable("EUI64", EUI64);
    portable("URI", U16, U16, LAST_STRING);
    portable("CAA", U8, TAG, LAST_STRING);

    readOnly("MD MF MB MG MR NSAP-PTR", NAME);
    readOnly("WKS NSAP NXT A6", HISTORIC);
    readOnly("X25", STRING);
    readOnly("ISDN", STRING, OPTIONAL_STRING);
    readOnly("SIG", TYPE, ALGORITHM, U8, PERIOD, TIME, TIME, U16, NAME, BASE64);
    readOnly("PX", U16, NAME, NAME);
    readOnly("GPOS", STRING, STRING, STRING);
    readOnly("EID NIMLOC", HEX);
    readOnly("ATMA", ATM_ADDRESS);
    readOnly("SINK", U8, U8, U8, OPTIONAL_BASE64);
    readOnly("HIP", HOST_IDENTITY);
    readOnly("NINFO AVC RESINFO WALLET", STRINGS);
    readOnly("RKEY", U16, KEY_PROTOCOL, ALGORITHM, BASE64);
    readOnly("TALINK", NAME, NAME);
    readOnly("DSYNC", TYPE, NOTIFY_SCHEME, U16, NAME);
    readOnly("HHIT BRID", BASE64);
    readOnly("DOA", U32, U32, U8, STRING, OPTIONAL_BASE64);
    readOnly("AMTRELAY", U8, AMT_RELAY);
    readOnly("TA DLV", U16, ALGORITHM, DIGEST_TYPE, HEX);
  }

  /** Null for a type that has only the generic form. */
  static @Nullable TextFormat of(int type) {
    return type < INDEXED ? BY_TYPE[type] : BY_HIGH_TYPE.get(type);
  }

  /** The type's mnemonic if every peer knows it, else {@code TYPEn}. */
  static String portableName(int type) {
    TextFormat format = of(type);
    return format != null && format.portable ? Type.toText(type) : "TYPE" + type;
  }

  private static void portable(String mnemonics, Field... fields) {
    register(mnemonics, new TextFormat(fields, true));
  }

  private static void readOnly(String mnemonics, Field... fields) {
    register(mnemonics, new TextFormat(fields, false));
  }

  private static void register(String mnemonics, TextFormat format) {
    for (String mnemonic : mnemonics.split(" ", -1)) {
      int type = Type.parse(mnemonic).orElseThrow();
      if (type < INDEXED) {
        BY_TYPE[type] = format;
      } else {
        BY_HIGH_TYPE.put(type, format);
      }
    }
  }
}
