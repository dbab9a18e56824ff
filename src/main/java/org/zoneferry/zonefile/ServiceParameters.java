package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.zoneferry.dns.Octets;

/** The parameters of SVCB and HTTPS records (RFC 9460). */
final class ServiceParameters {
  private static final List<String> KEYS =
      List.of(
          "mandatory",
          "alpn",
          "no-default-alpn",
          "port",
          "ipv4hint",
          "ech",
          "ipv6hint",
          "dohpath",
          "ohttp");
  private static final int MANDATORY = 0;
  private static final int ALPN = 1;
  private static final int NO_DEFAULT_ALPN = 2;
  private static final int PORT = 3;
  private static final int IPV4_HINT = 4;
  private static final int ECH = 5;
  private static final int IPV6_HINT = 6;

  private ServiceParameters() {}

  static void parse(Tokens tokens, RdataWriter out, Consumer<String> warnings) {
    Map<Integer, byte[]> parameters = new TreeMap<>();
    int start = out.length();
    while (tokens.hasNext()) {
      String word = tokens.next("a parameter").text();
      int equals = word.indexOf('=');
      String name = equals < 0 ? word : word.substring(0, equals);
      int key = key(name);
      if (equals == word.length() - 1 && tokens.touchesQuote()) {
        CharacterStrings.parseUncounted(tokens.next("a value"), tokens.start(), out, warnings);
      } else if (equals >= 0) {
        CharacterStrings.parseUncounted(tokens, tokens.start() + equals + 1, out, warnings);
      }
      if (KEYS.contains(name)) { // after keyN comes the wire form itself
        encode(key, new String(takeFrom(start, out), ISO_8859_1), out);
      }
      if (parameters.put(key, takeFrom(start, out)) != null) {
        throw new SyntaxException("the parameter " + name + " is given twice");
      }
    }
    checkConsistent(parameters);
    parameters.forEach(
        (key, value) -> {
          out.u16(key);
          out.u16(value.length);
          out.append(value);
        });
  }

  /** Removes what was written from {@code start} on, and returns it. */
  private static byte[] takeFrom(int start, RdataWriter out) {
    byte[] written = Arrays.copyOfRange(out.bytes(), start, out.length());
    out.setLength(start);
    return written;
  }

  private static int key(String name) {
    if (KEYS.contains(name)) {
      return KEYS.indexOf(name);
    }
    if (!name.startsWith("key")) {
      throw new SyntaxException(
          '"'
              + name
              + "\" is not a service parameter: use "
              + String.join(", ", KEYS)
              + " or keyN");
    }
    return Numbers.unsigned(name.substring("key".length()), 0xffff);
  }

  private static void encode(int key, String value, RdataWriter out) {
    switch (key) {
      case MANDATORY ->
          items(value).stream().mapToInt(ServiceParameters::key).sorted().forEach(out::u16);
      case ALPN -> {
        for (String protocol : items(value)) {
          int countAt = out.beginCounted();
          out.append(protocol.getBytes(ISO_8859_1));
          out.endCounted(countAt);
        }
      }
      case PORT -> out.u16(Numbers.unsigned(value, 0xffff));
      case IPV4_HINT, IPV6_HINT ->
          items(value).forEach(hint -> AddressParser.parse(hint, hintLength(key), out));
      case ECH -> {
        try {
          out.append(Base64.getDecoder().decode(value));
        } catch (IllegalArgumentException e) {
          throw new SyntaxException("the value of ech is not base64 data");
        }
      }
      default -> out.append(value.getBytes(ISO_8859_1));
    }
  }

  /** A comma-separated list, which has a second level of escapes (appendix A.1). */
  private static List<String> items(String value) {
    List<String> items = new ArrayList<>();
    StringBuilder item = new StringBuilder();
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c == ',') {
        items.add(item.toString());
        item.setLength(0);
      } else {
        item.append(c == '\\' && i + 1 < value.length() ? value.charAt(++i) : c);
      }
    }
    items.add(item.toString());
    if (items.contains("")) {
      throw new SyntaxException("a parameter's list is empty, or has an empty item");
    }
    return items;
  }

  /** Sections 7.1.1 and 8. */
  private static void checkConsistent(Map<Integer, byte[]> parameters) {
    byte[] noDefault = parameters.get(NO_DEFAULT_ALPN);
    if (noDefault != null && (noDefault.length > 0 || !parameters.containsKey(ALPN))) {
      throw new SyntaxException("no-default-alpn takes no value, and needs alpn beside it");
    }
    byte[] mandatory = parameters.getOrDefault(MANDATORY, new byte[0]);
    int previous = MANDATORY;
    for (int at = 0; at + 1 < mandatory.length; at += 2) {
      int key = Octets.u16(mandatory, at);
      if (key <= previous || !parameters.containsKey(key)) {
        throw new SyntaxException(
            "mandatory lists "
                + portableName(key)
                + ", but may list only the record's other parameters, once each");
      }
      previous = key;
    }
  }

  static void print(ByteBuffer in, StringBuilder out) {
    for (String separator = ""; in.hasRemaining(); separator = " ") {
      int key = in.getChar();
      byte[] octets = new byte[in.getChar()];
      in.get(octets);
      out.append(separator).append(portableName(key));
      ByteBuffer value = ByteBuffer.wrap(octets);
      for (char before = '='; value.hasRemaining(); before = ',') {
        printItem(key, value, out.append(before));
      }
    }
  }

  private static void printItem(int key, ByteBuffer value, StringBuilder out) {
    switch (key) {
      case MANDATORY -> out.append(portableName(value.getChar()));
      case ALPN -> {
        // Servers disagree on escapes here. Leaving them out fails the check of the printed text,
        // so that the generic form is used.
        for (int left = value.get() & 0xff; left > 0; left--) {
          char c = (char) value.get();
          out.append(c > ' ' && c <= '~' && "\\\",;()".indexOf(c) < 0 ? c : '?');
        }
      }
      case PORT -> out.append((int) value.getChar());
      case IPV4_HINT, IPV6_HINT -> AddressParser.print(value, hintLength(key), out);
      case ECH -> BinaryText.BASE64.print(value, value.remaining(), out);
      default -> CharacterStrings.print(value, value.remaining(), out);
    }
  }

  /** Only the keys of RFC 9460 itself are known by name everywhere. */
  private static String portableName(int key) {
    return key <= IPV6_HINT ? KEYS.get(key) : "key" + key;
  }

  private static int hintLength(int key) {
    return key == IPV4_HINT ? AddressParser.IPV4_LENGTH : AddressParser.IPV6_LENGTH;
  }
}
