package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.HashMap;
import java.util.Map;
import org.zoneferry.dns.Type;

/** Reads the words that stand for numbers. */
final class Mnemonics {
  static final int NO_TYPE = -1;

  static final Mnemonics ALGORITHMS =
      new Mnemonics(
          "a DNSSEC algorithm",
          0xff,
          "RSAMD5=1 DH=2 DSA=3 ECC=4 RSASHA1=5 NSEC3DSA=6 DSA-NSEC3-SHA1=6 NSEC3RSASHA1=7 RSASHA1-NSEC3-SHA1=7 RSASHA256=8 RSASHA512=10 ECCGOST=12 ECC-GOST=12 ECDSAP256SHA256=13 ECDSA256=13 ECDSAP384SHA384=14 ECDSA384=14 ED25519=15 ED448=16 INDIRECT=252 PRIVATEDNS=253 PRIVATEOID=254");
  static final Mnemonics DIGESTS =
      new Mnemonics(
          "a digest type", 0xff, "SHA-1=1 SHA1=1 SHA-256=2 SHA256=2 GOST=3 SHA-384=4 SHA384=4");
  static final Mnemonics PROTOCOLS =
      new Mnemonics("a key protocol", 0xff, "NONE=0 TLS=1 EMAIL=2 DNSSEC=3 IPSEC=4 ALL=255");
  static final Mnemonics CERTIFICATES =
      new Mnemonics(
          "a certificate type",
          0xffff,
          "PKIX=1 SPKI=2 PGP=3 IPKIX=4 ISPKI=5 IPGP=6 ACPKIX=7 IACPKIX=8 URI=253 OID=254");
  static final Mnemonics SCHEMES = new Mnemonics("a notification scheme", 0xff, "NOTIFY=1");

  // The short mnemonics of types, each packed in a long, so that finding one makes no string.
  private static final int SLOT_BITS = 9;
  private static final long[] TYPE_KEYS = new long[1 << SLOT_BITS];
  private static final int[] TYPE_CODES = new int[1 << SLOT_BITS];

  static {
    for (int type = Type.A; type <= Type.HTTPS; type++) {
      byte[] mnemonic = Type.toText(type).getBytes(US_ASCII);
      long key = pack(mnemonic, 0, mnemonic.length);
      if (key != 0) {
        int slot = slotOf(key);
        TYPE_KEYS[slot] = key;
        TYPE_CODES[slot] = type;
      }
    }
  }

  private final String description;
  private final int max;
  private final Map<String, Integer> codes = new HashMap<>();

  private Mnemonics(String description, int max, String table) {
    this.description = description;
    this.max = max;
    for (String entry : table.split(" ", -1)) {
      int equals = entry.indexOf('=');
      codes.put(entry.substring(0, equals), Integer.valueOf(entry.substring(equals + 1)));
    }
  }

  /** Reads the next word, a number or a mnemonic. */
  int parseNext(Tokens tokens) {
    if (tokens.next(description).startsWithDigit()) {
      return Numbers.unsigned(tokens, max);
    }
    Integer code = codes.get(tokens.upperCaseText());
    if (code == null) {
      throw tokens.isNot(description);
    }
    return code;
  }

  /** The type that the current word names, or {@link #NO_TYPE}. */
  static int findType(Tokens word) {
    long key = pack(word.bytes(), word.start(), word.end());
    int slot = slotOf(key);
    return TYPE_KEYS[slot] != 0 ? TYPE_CODES[slot] : Type.parse(word.text()).orElse(NO_TYPE);
  }

  /** Reads the next word as a type inside a record's data, where a bare number also serves. */
  static int parseNextType(Tokens tokens) {
    int type =
        tokens.next("a record type").startsWithDigit()
            ? Numbers.unsigned(tokens, 0xffff)
            : findType(tokens);
    if (type == NO_TYPE) {
      throw tokens.isNot("a record type");
    }
    return type;
  }

  /** Zero if the word does not fit. Its length goes first, so that leading NULs count. */
  private static long pack(byte[] text, int start, int end) {
    if (end - start >= Long.BYTES) {
      return 0;
    }
    long key = (long) end - start;
    for (int at = start; at < end; at++) {
      key = key << Byte.SIZE | Tokens.upperCase(text[at]);
    }
    return key;
  }

  private static int slotOf(long key) {
    int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - SLOT_BITS));
    while (TYPE_KEYS[slot] != 0 && TYPE_KEYS[slot] != key) {
      slot = (slot + 1) % TYPE_KEYS.length;
    }
    return slot;
  }
}
