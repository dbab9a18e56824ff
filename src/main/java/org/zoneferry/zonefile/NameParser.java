package org.zoneferry.zonefile;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.WireNames;
import org.zoneferry.text.Characters;
import org.zoneferry.text.UnicodeNames;

/** Turns words into names in wire form, completing relative ones with the current origin. */
final class NameParser {
  private final Name zone;
  private final Consumer<String> warnings;
  private Name origin;
  private final UndottedTargets targets;
  private boolean relative;
  private boolean repeatedZone;
  private boolean undottedOrigins;
  private boolean rootMeansZone;

  /** For text that this package printed, which needs no advice. */
  NameParser(Name zone) {
    this(
        zone,
        warning -> {},
        new UndottedTargets(cause -> new Diagnostic(Path.of(""), 0, cause, "")));
  }

  NameParser(Name zone, Consumer<String> warnings, UndottedTargets targets) {
    this.targets = targets;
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

  /**
   * For a file that writes {@code $ORIGIN .} and then its SOA at {@code @}; false if it did not.
   */
  boolean takeRootForZone() {
    rootMeansZone = relative && !zone.isRoot();
    if (rootMeansZone) {
      warnings.accept(
          "the origin is the root, so @, owners outside the zone and names of one label are read as relative to "
              + zone);
    }
    return rootMeansZone;
  }

  /**
   * Reads the name in $ORIGIN or $INCLUDE. Above the SOA, the zone's name can only mean the zone,
   * and a file that leaves out that dot leaves out those of its later origins too.
   */
  Name parseOrigin(Tokens word, boolean pastSoa) {
    byte[] wire = new byte[Name.MAX_LENGTH + 1];
    int written = parse(word, wire, 0, false) - origin.length() + 1;
    undottedOrigins |= repeatedZone && !pastSoa && written == zone.length();
    if (repeatedZone && undottedOrigins) {
      wire[written - 1] = 0;
      warnings.accept("the origin lacks its final dot, and is read as " + Name.copyOf(wire, 0));
    } else {
      warnOfMissingDot(wire, 0);
    }
    return Name.copyOf(wire, 0);
  }

  /** Writes the current word as an owner, given room for 256 octets, and returns its length. */
  int parseOwner(Tokens word, byte[] into) {
    return parse(word, into, 0, true);
  }

  void parse(Tokens word, RdataWriter out) {
    int at = out.length();
    out.setLength(at + parse(word, out.room(Name.MAX_LENGTH + 1), at, false));
    if (relative && !repeatedZone && !origin.isRoot()) {
      targets.note(word, out.bytes(), at);
    }
    warnOfMissingDot(out.bytes(), at);
  }

  private int parse(Tokens word, byte[] into, int to, boolean isOwner) {
    relative = false;
    repeatedZone = false;
    byte[] text = word.bytes();
    int at = word.start();
    int end = word.end();
    if (end - at == 1 && (text[at] == '@' || text[at] == '.')) {
      relative = text[at] == '@';
      return complete(word, into, to, to, relative ? atSign() : Name.ROOT);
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
      } else if (octet > ' ' && octet != '\\' && octet != '@') {
        into[next++] = octet;
        at++;
      } else if (octet == '@' && at == end - 1 && next == label + 1) {
        warnings.accept("@ as a last label is not standard, and is read as " + atSign());
        return complete(word, into, to, label, atSign());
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
    relative = true;
    boolean endsInZone =
        !zone.isRoot()
            && next + 1 - to >= zone.length()
            && WireNames.isWithin(into, to, next + 1 - to, zone);
    repeatedZone = endsInZone && !origin.isRoot();
    boolean local = !endsInZone && (isOwner || label == to);
    return complete(word, into, to, next, local ? atSign() : origin);
  }

  private Name atSign() {
    return rootMeansZone && origin.isRoot() ? zone : origin;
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
    if (octet == '@') {
      warnings.accept(
          "the @ in "
              + word.shown()
              + " is read as a character of the name: only alone is it the origin, and a mail address has a dot in its place");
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
      return "; write " + UnicodeNames.toAscii(name) + ", or " + escapes;
    } catch (IllegalArgumentException e) {
      return "; write " + escapes;
    }
  }

  private static SyntaxException tooLong(Tokens word) {
    return word.isNot("a domain name: it is longer than 255 octets");
  }
}
