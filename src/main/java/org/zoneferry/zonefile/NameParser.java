package org.zoneferry.zonefile;

import java.net.IDN;
import java.util.function.Consumer;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.WireNames;
import org.zoneferry.text.Characters;

/** Turns words into names in wire form, completing relative ones with the current origin. */
final class NameParser {
  private final Name zone;
  private final Consumer<String> warnings;
  private Name origin;
  private boolean repeatedZone;

  NameParser(Name zone, Consumer<String> warnings) {
    this.zone = zone;
    this.warnings = warnings;
    origin = zone;
  }

  Name origin() {
    return origin;
  }

  void setOrigin(Name origin) {
    this.origin = origin;
  }

  Name parse(Tokens word) {
    byte[] wire = new byte[Name.MAX_LENGTH + 1];
    parse(word, wire, 0);
    warnOfMissingDot(wire, 0);
    return Name.copyOf(wire, 0);
  }

  void parse(Tokens word, RdataWriter out) {
    int at = out.length();
    out.setLength(at + parse(word, out.room(Name.MAX_LENGTH + 1), at));
    warnOfMissingDot(out.bytes(), at);
  }

  /** Writes the current word as a name, given room for 256 octets, and returns its length. */
  int parse(Tokens word, byte[] into, int to) {
    repeatedZone = false;
    byte[] text = word.bytes();
    int at = word.start();
    int end = word.end();
    if (end - at == 1 && (text[at] == '@' || text[at] == '.')) {
      return complete(word, into, to, to, text[at] == '@' ? origin : Name.ROOT);
    }
    int label = to;
    int next = to + 1;
    while (at < end) {
      byte octet = text[at];
      if (next - to >= Name.MAX_LENGTH) {
        throw tooLong(word);
      } else if (octet == '.') {
        closeLabel(word, into, label, next);
        label = next++;
        at++;
      } else if (octet > ' ' && octet != '\\') {
        into[next++] = octet;
        at++;
      } else {
        into[next++] = unusualOctet(word, at);
        at += octet == '\\' ? Escapes.length(text, at) : 1;
      }
    }
    if (next == label + 1 && label > to) {
      return complete(word, into, to, label, Name.ROOT);
    }
    closeLabel(word, into, label, next);
    into[next] = 0;
    repeatedZone =
        !zone.isRoot()
            && next + 1 - to >= zone.length()
            && WireNames.isWithin(into, to, next + 1 - to, zone)
            && !origin.isRoot();
    return complete(word, into, to, next, origin);
  }

  /** Whether the last name was relative although it ended in the zone's name. */
  boolean repeatedZone() {
    return repeatedZone;
  }

  /** Warns if that is so of the last name, which lies here. */
  void warnOfMissingDot(byte[] wire, int at) {
    if (repeatedZone) {
      warnings.accept(
          "this name is read as "
              + Name.copyOf(wire, at)
              + ", which repeats the zone's name: is its final dot missing?");
    }
  }

  private static int complete(Tokens word, byte[] into, int start, int end, Name suffix) {
    int length = end - start + suffix.length();
    if (length > Name.MAX_LENGTH) {
      throw tooLong(word);
    }
    System.arraycopy(suffix.wire(), 0, into, end, suffix.length());
    return length;
  }

  private static void closeLabel(Tokens word, byte[] into, int label, int end) {
    int length = end - label - 1;
    if (length == 0 || length > Name.MAX_LABEL_LENGTH) {
      throw word.isNot(
          length == 0
              ? "a domain name: it has an empty label"
              : "a domain name: a label is longer than 63 octets");
    }
    into[label] = (byte) length;
  }

  private byte unusualOctet(Tokens word, int at) {
    byte octet = word.bytes()[at];
    if (octet == ' ') {
      return octet;
    }
    if (octet != '\\') {
      throw new SyntaxException(
          word.isNot("a domain name").getMessage() + asciiAdvice(word.text()));
    }
    if (at == word.start() && (word.text() + ".").startsWith("\\052.")) {
      warnings.accept(
          "\\052 is decimal, and is read as the digit 4: if it is a provider's octal for a wildcard, write *");
    }
    return Escapes.octet(word, at);
  }

  private static String asciiAdvice(String name) {
    if (name.codePoints().anyMatch(c -> c < ' ' || Characters.isTypographic(c))) {
      return "";
    }
    String escapes = "its octets as \\DDD escapes";
    try {
      // The JDK has IDNA 2003, which spells names with these letters as no registry does today.
      boolean deviates = name.contains("ß") || name.contains("ς");
      return "; write " + (deviates ? "its xn-- form" : IDN.toASCII(name)) + ", or " + escapes;
    } catch (IllegalArgumentException e) {
      return "; write " + escapes;
    }
  }

  private static SyntaxException tooLong(Tokens word) {
    return word.isNot("a domain name: it is longer than 255 octets");
  }
}
