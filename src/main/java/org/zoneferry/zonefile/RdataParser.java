package org.zoneferry.zonefile;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.Type;

/** Reads the data of a record, field by field as its {@link TextFormat} says. */
final class RdataParser {
  private final Tokens tokens;
  private final NameParser names;
  private final RdataWriter out;
  private final Consumer<String> warnings;
  private final TypeBitmap bitmap = new TypeBitmap();

  RdataParser(Tokens tokens, NameParser names, RecordBuffer record, Consumer<String> warnings) {
    this.tokens = tokens;
    this.names = names;
    this.warnings = warnings;
    out = new RdataWriter(record);
  }

  /** Replaces the record's data by that in the remaining words. */
  void parse(int type) {
    out.setLength(0);
    TextFormat format = TextFormat.of(type);
    if (tokens.nextStartsWith('\\') && tokens.skip("\\#")) {
      generic(type);
    } else if (format == null) {
      throw new SyntaxException(
          Type.toText(type) + " data can only be written in the generic form: \\# LENGTH HEX");
    } else {
      for (Field field : format.fields()) {
        commonField(field, type);
      }
      tokens.expectEnd();
      DigestLengths.check(type, out.bytes(), out.length());
    }
  }

  /** RFC 3597 section 5. */
  private void generic(int type) {
    int length = number(0xffff);
    if (tokens.hasNext()) {
      BinaryText.HEX.parseRest(tokens, out);
    }
    if (out.length() != length) {
      throw new SyntaxException(
          "the data has " + out.length() + " octets, but its stated length is " + length);
    }
    if (!RdataLayout.of(type).fits(out.bytes(), 0, length)) {
      throw new SyntaxException("these octets are not " + Type.toText(type) + " data");
    }
    if (RdataPrinter.isMalformed(type, ByteBuffer.wrap(out.bytes(), 0, length))) {
      warnings.accept(
          "these octets are not well-formed "
              + Type.toText(type)
              + " data, so other servers may refuse the zone");
    }
  }

  /** Kept apart from the other fields, so that the JIT has little to compile for most zones. */
  private void commonField(Field field, int type) {
    switch (field) {
      case NAME -> names.parse(tokens.next("a domain name"), out);
      case IPV4 ->
          AddressParser.parse(tokens.next("an IPv4 address"), AddressParser.IPV4_LENGTH, out);
      case IPV6 ->
          AddressParser.parse(tokens.next("an IPv6 address"), AddressParser.IPV6_LENGTH, out);
      case STRINGS -> strings();
      default -> otherField(field, type);
    }
  }

  private void otherField(Field field, int type) {
    switch (field) {
      case U8 -> out.u8(number(0xff));
      case U16 -> out.u16(number(0xffff));
      case U32 -> out.u32(number(Numbers.MAX_U32));
      case PERIOD -> out.u32(Numbers.period(tokens.next("a time in seconds")));
      case TIME -> out.u32(Numbers.time(tokens.next("a date and time")));
      case TYPE -> out.u16(Mnemonics.parseNextType(tokens));
      case ALGORITHM -> out.u8(Mnemonics.ALGORITHMS.parseNext(tokens));
      case DIGEST_TYPE -> out.u8(Mnemonics.DIGESTS.parseNext(tokens));
      case KEY_PROTOCOL -> out.u8(Mnemonics.PROTOCOLS.parseNext(tokens));
      case CERTIFICATE_TYPE -> out.u16(Mnemonics.CERTIFICATES.parseNext(tokens));
      case NOTIFY_SCHEME -> out.u8(Mnemonics.SCHEMES.parseNext(tokens));
      case STRING -> string();
      case OPTIONAL_STRING -> {
        if (tokens.hasNext()) {
          string();
        }
      }
      case LAST_STRING ->
          CharacterStrings.parseUncounted(tokens.next("a string"), tokens.start(), out, warnings);
      case TAG -> tag();
      case HEX -> BinaryText.HEX.parseRest(tokens, out);
      case BASE64 -> BinaryText.BASE64.parseRest(tokens, out);
      case OPTIONAL_BASE64 -> {
        if (!tokens.skip("-") && tokens.hasNext()) {
          BinaryText.BASE64.parseRest(tokens, out);
        }
      }
      case SALT -> {
        if (tokens.skip("-")) {
          out.u8(0);
        } else {
          counted(BinaryText.HEX);
        }
      }
      case HASH -> counted(BinaryText.BASE32);
      case TYPE_BITMAP -> bitmap.parse(tokens, out);
      case EUI48 -> HexGroups.EUI48.parse(tokens, out);
      case EUI64 -> HexGroups.EUI64.parse(tokens, out);
      case LOCATOR -> HexGroups.LOCATOR.parse(tokens, out);
      case LOCATION -> Location.parse(tokens, out);
      case ADDRESS_PREFIXES -> AddressPrefixes.parse(tokens, out);
      case SERVICE_PARAMETERS -> ServiceParameters.parse(tokens, out, warnings);
      case IPSEC_GATEWAY -> RareFields.ipsecGateway(tokens, names, out);
      case AMT_RELAY -> RareFields.amtRelay(tokens, names, out);
      case HOST_IDENTITY -> RareFields.hostIdentity(tokens, names, out);
      case ATM_ADDRESS -> RareFields.atmAddress(tokens, out);
      case HISTORIC -> HistoricTypes.parse(type, tokens, names.origin(), out);
      case NAME, IPV4, IPV6, STRINGS -> commonField(field, type);
    }
  }

  private int number(long max) {
    return Numbers.unsigned(tokens.next("a number"), max);
  }

  private void string() {
    CharacterStrings.parse(tokens.next("a string"), out, warnings);
  }

  private void strings() {
    do {
      CharacterStrings.parseSplitting(tokens.next("a string"), out, warnings);
    } while (tokens.hasNext());
  }

  private void tag() {
    String tag = tokens.next("a tag").text();
    if (tag.isEmpty() || !tag.chars().allMatch(c -> c <= 'z' && Character.isLetterOrDigit(c))) {
      throw tokens.isNot("a tag of letters and digits, such as issue");
    }
    CharacterStrings.parse(tokens, out, warnings);
  }

  private void counted(BinaryText encoding) {
    int countAt = out.beginCounted();
    encoding.parseWord(tokens, out);
    out.endCounted(countAt);
  }
}
