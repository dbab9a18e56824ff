package org.zoneferry.zonefile;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/**
 * Prints the data of the portable types. It does not judge what it prints: {@link RecordPrinter}
 * reads the text back to see that nothing was lost.
 */
final class RdataPrinter {
  private RdataPrinter() {}

  /** Whether data of a portable type is too short or too long for its fields. */
  static boolean isMalformed(int type, ByteBuffer rdata) {
    TextFormat format = TextFormat.of(type);
    return format != null && format.portable() && !print(format, rdata, new StringBuilder());
  }

  /** False if the data is too short or too long for its fields. */
  static boolean print(TextFormat format, ByteBuffer in, StringBuilder out) {
    int start = out.length();
    try {
      for (Field field : format.fields()) {
        int before = out.length();
        out.append(before == start ? "" : " ");
        int fieldStart = out.length();
        print(field, in, out);
        if (out.length() == fieldStart) {
          out.setLength(before);
        }
      }
    } catch (BufferUnderflowException e) {
      return false;
    }
    return !in.hasRemaining();
  }

  private static void print(Field field, ByteBuffer in, StringBuilder out) {
    switch (field) {
      case U8, ALGORITHM, DIGEST_TYPE, KEY_PROTOCOL -> out.append(u8(in));
      case U16, CERTIFICATE_TYPE -> out.append((int) in.getChar());
      case U32, PERIOD -> out.append(Integer.toUnsignedLong(in.getInt()));
      case TIME -> time(Integer.toUnsignedLong(in.getInt()), out);
      case NAME -> name(in, out);
      case IPV4 -> AddressParser.print(in, AddressParser.IPV4_LENGTH, out);
      case IPV6 -> AddressParser.print(in, AddressParser.IPV6_LENGTH, out);
      case TYPE -> out.append(TextFormat.portableName(in.getChar()));
      case STRING -> CharacterStrings.print(in, u8(in), out);
      case STRINGS -> {
        CharacterStrings.print(in, u8(in), out);
        while (in.hasRemaining()) {
          CharacterStrings.print(in, u8(in), out.append(' '));
        }
      }
      case LAST_STRING -> CharacterStrings.print(in, in.remaining(), out);
      case TAG -> label(in, u8(in), out);
      case HEX -> BinaryText.HEX.print(in, in.remaining(), out);
      case BASE64, OPTIONAL_BASE64 -> BinaryText.BASE64.print(in, in.remaining(), out);
      case SALT -> {
        int length = u8(in);
        BinaryText.HEX.print(in, length, out.append(length == 0 ? "-" : ""));
      }
      case HASH -> BinaryText.BASE32.print(in, u8(in), out);
      case TYPE_BITMAP -> TypeBitmap.print(in, out);
      case EUI48 -> HexGroups.EUI48.print(in, out);
      case EUI64 -> HexGroups.EUI64.print(in, out);
      case LOCATOR -> HexGroups.LOCATOR.print(in, out);
      case LOCATION -> Location.print(in, out);
      case ADDRESS_PREFIXES -> AddressPrefixes.print(in, out);
      case SERVICE_PARAMETERS -> ServiceParameters.print(in, out);
      case IPSEC_GATEWAY -> ipsecGateway(in, out);
      case NOTIFY_SCHEME, OPTIONAL_STRING, AMT_RELAY, HOST_IDENTITY, ATM_ADDRESS, HISTORIC ->
          throw new IllegalArgumentException(field + " is part of no portable type");
    }
  }

  static void name(ByteBuffer in, StringBuilder out) {
    int length = u8(in);
    do {
      label(in, length, out);
      out.append('.');
    } while (length != 0 && (length = u8(in)) != 0);
  }

  /** Escapes more than RFC 1035 asks for, because Knot takes few characters bare. */
  private static void label(ByteBuffer in, int length, StringBuilder out) {
    for (int i = 0; i < length; i++) {
      int octet = u8(in);
      if ((octet <= 'z' && Character.isLetterOrDigit(octet)) || "-_*/".indexOf(octet) >= 0) {
        out.append((char) octet);
      } else if (octet == '.') {
        out.append("\\.");
      } else {
        Escapes.printDecimal(octet, out);
      }
    }
  }

  private static void time(long epochSecond, StringBuilder out) {
    LocalDateTime time = LocalDateTime.ofEpochSecond(epochSecond, 0, ZoneOffset.UTC);
    long date = time.getYear() * 10_000L + time.getMonthValue() * 100L + time.getDayOfMonth();
    out.append(
        date * 1_000_000 + time.getHour() * 10_000L + time.getMinute() * 100L + time.getSecond());
  }

  private static void ipsecGateway(ByteBuffer in, StringBuilder out) {
    int kind = u8(in);
    out.append(kind).append(' ').append(u8(in)).append(' ');
    switch (kind) {
      case RareFields.IPV4_GATEWAY -> AddressParser.print(in, AddressParser.IPV4_LENGTH, out);
      case RareFields.IPV6_GATEWAY -> AddressParser.print(in, AddressParser.IPV6_LENGTH, out);
      case RareFields.NAMED_GATEWAY -> name(in, out);
      default -> out.append('.');
    }
  }

  private static int u8(ByteBuffer in) {
    return in.get() & 0xff;
  }
}
