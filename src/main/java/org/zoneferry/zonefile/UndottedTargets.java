package org.zoneferry.zonefile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/**
 * Relative names in data that look like whole ones, as {@code mail.example.net} does. Only the
 * finished zone tells whether the final dot was forgotten: then it has no such name.
 */
final class UndottedTargets {
  /** Bounds the cost for a large zone that is written with such names on purpose. */
  private static final int MAX_NOTED = 10_000;

  private static final int MAX_REPORTED = 1000;

  private final Map<Name, Diagnostic> noted = new LinkedHashMap<>();
  private final Function<String, Diagnostic> here;

  UndottedTargets(Function<String, Diagnostic> here) {
    this.here = here;
  }

  /** Notes the current word, which was completed to the name at {@code at}. */
  void note(Tokens word, byte[] wire, int at) {
    if (noted.size() < MAX_NOTED && endsLikeADomain(word)) {
      noted.computeIfAbsent(
          Name.copyOf(wire, at),
          name ->
              here.apply(
                  word.shown()
                      + " is read as "
                      + name
                      + ", which the zone does not have: is its final dot missing?"));
    }
  }

  List<Diagnostic> missingFrom(Zone zone) {
    if (noted.isEmpty()) {
      return List.of();
    }
    return noted.entrySet().stream()
        .filter(target -> isMissing(target.getKey(), zone))
        .map(Map.Entry::getValue)
        .limit(MAX_REPORTED)
        .toList();
  }

  /** Top-level domains have two letters or more and no digits, unless they are international. */
  private static boolean endsLikeADomain(Tokens word) {
    byte[] text = word.bytes();
    int label = word.end();
    boolean letters = true;
    for (; label > word.start() && text[label - 1] != '.'; label--) {
      letters &= Character.isLetter(text[label - 1]);
    }
    int length = word.end() - label;
    return label > word.start()
        && (letters ? length >= 2 : length > 4 && text[label + 2] == '-' && text[label + 3] == '-');
  }

  private static boolean isMissing(Name target, Zone zone) {
    if (!target.isWithin(zone.origin())) {
      return false;
    }
    for (Name name = target; !name.equals(zone.origin()); name = name.parent()) {
      Node node = zone.find(name);
      if (node != null && (name.equals(target) || node.isDelegation() || node.has(Type.DNAME))) {
        return false;
      }
    }
    return true;
  }
}
