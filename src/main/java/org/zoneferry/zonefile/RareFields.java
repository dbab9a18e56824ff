package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.HexFormat;
import org.zoneferry.dns.Octets;

/** Reads the irregular fields of IPSECKEY, AMTRELAY, HIP and ATMA records. */
final class RareFields {
  // The kinds of gateway or relay.
  static final int NO_GATEWAY = 0;
  static final int IPV4_GATEWAY = 1;
  static final int IPV6_GATEWAY = 2;
  static final int NAMED_GATEWAY = 3;

  private static final int ATM_AESA = 0;
  private static final int ATM_E164 = 1;

  private RareFields() {}

  /** The gateway's kind, the key's algorithm, and the gateway (RFC 4025 section 3.1). */
  static void ipsecGateway(Tokens tokens, NameParser names, RdataWriter out) {
    int kind = Numbers.unsigned(tokens.next("a gateway type"), NAMED_GATEWAY);
    out.u8(kind);
    out.u8(Numbers.unsigned(tokens.next("an algorithm"), 0xff));
    gateway(kind, tokens, names, out);
  }

  /** The discovery bit, the relay's kind, and the relay (RFC 8777 section 4.3). */
  static void amtRelay(Tokens tokens, NameParser names, RdataWriter out) {
    int discoveryOptional = Numbers.unsigned(tokens.next("0 or 1"), 1);
    int kind = Numbers.unsigned(tokens.next("a relay type"), NAMED_GATEWAY);
    out.u8(discoveryOptional << 7 | kind);
    if (kind != NO_GATEWAY || tokens.hasNext()) {
      gateway(kind, tokens, names, out);
    }
  }

  private static void gateway(int kind, Tokens tokens, NameParser names, RdataWriter out) {
    tokens.next("a gateway");
    switch (kind) {
      case IPV4_GATEWAY -> AddressParser.parse(tokens, AddressParser.IPV4_LENGTH, out);
      case IPV6_GATEWAY -> AddressParser.parse(tokens, AddressParser.IPV6_LENGTH, out);
      case NAMED_GATEWAY -> names.parse(tokens, out);
      default -> {
        if (!tokens.is(".")) {
          throw tokens.isNot("the dot that stands for no gateway");
        }
      }
    }
  }

  /** RFC 8005 section 5: the lengths of the tag and the key come first, around the algorithm. */
  static void hostIdentity(Tokens tokens, NameParser names, RdataWriter out) {
    out.u8(0);
    out.u8(Numbers.unsigned(tokens.next("an algorithm"), 0xff));
    out.u16(0);
    int tagAt = out.length();
    BinaryText.HEX.parseWord(tokens, out);
    int keyAt = out.length();
    if (keyAt - tagAt > 0xff) {
      throw tokens.isNot("a host identity tag of at most 255 octets");
    }
    BinaryText.BASE64.parseWord(tokens, out);
    out.bytes()[0] = (byte) (keyAt - tagAt);
    Octets.put16(out.bytes(), 2, out.length() - keyAt);
    while (tokens.hasNext()) {
      names.parse(tokens.next("a rendezvous server"), out);
    }
  }

  /** A plus sign and decimal digits, or hexadecimal octets; dots only group them. */
  static void atmAddress(Tokens tokens, RdataWriter out) {
    String address = tokens.next("an ATM address").text().replace(".", "");
    if (address.matches("\\+[0-9]+")) {
      out.u8(ATM_E164);
      out.append(address.substring(1).getBytes(US_ASCII));
    } else if (address.matches("\\p{XDigit}+") && address.length() % 2 == 0) {
      out.u8(ATM_AESA);
      out.append(HexFormat.of().parseHex(address));
    } else {
      throw tokens.isNot("an ATM address");
    }
  }
}
