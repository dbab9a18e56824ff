package org.zoneferry.zonefile;

/** The kinds of field that the text of a record's data is made of. */
enum Field {
  U8,
  U16,
  U32,
  /** 32 bits of seconds, perhaps written with units. */
  PERIOD,
  TIME,
  NAME,
  IPV4,
  IPV6,
  TYPE,
  ALGORITHM,
  DIGEST_TYPE,
  KEY_PROTOCOL,
  CERTIFICATE_TYPE,
  NOTIFY_SCHEME,
  STRING,
  OPTIONAL_STRING,
  /** One or more strings. */
  STRINGS,
  /** A string with no length octet, which ends the data. */
  LAST_STRING,
  /** A bare string of letters and digits. */
  TAG,
  HEX,
  BASE64,
  /** Base64 that may be absent, or a hyphen. */
  OPTIONAL_BASE64,
  /** Counted hexadecimal data, or a hyphen for none. */
  SALT,
  /** Counted base32hex data. */
  HASH,
  TYPE_BITMAP,
  EUI48,
  EUI64,
  /** Four groups of 16 bits (RFC 6742). */
  LOCATOR,
  LOCATION,
  ADDRESS_PREFIXES,
  SERVICE_PARAMETERS,
  IPSEC_GATEWAY,
  AMT_RELAY,
  HOST_IDENTITY,
  ATM_ADDRESS,
  /** A historic type's whole data, which dnsjava reads. */
  HISTORIC
}
