package org.zoneferry.config.migrate;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Evaluates BIND's address match lists, in which the first element that matches decides. */
final class BindAccess {
  /**
   * Whom a list accepts. The two differ where it depends on the host, as {@code localnets} does.
   * Access is granted to the first, and a negation refuses the second.
   */
  record Match(Clients surely, Clients possibly) {
    static final Match UNKNOWN = new Match(Clients.NOBODY, Clients.EVERYONE);

    static Match exactly(Clients clients) {
      return new Match(clients, clients);
    }
  }

  private static final int MAX_DEPTH = 64;
  private static final Clients LOOPBACK =
      Clients.from(
          AddressSet.parse("127.0.0.1").orElseThrow().plus(AddressSet.parse("::1").orElseThrow()));

  private final Map<String, Directive> definitions = new HashMap<>();
  private final Map<String, Match> evaluated = new HashMap<>();
  private final Set<String> hosts = new LinkedHashSet<>();
  private final Notes notes;

  BindAccess(Scope top, Notes notes) throws ImportException {
    this.notes = notes;
    for (Directive acl : top.all("acl")) {
      String name = acl.value().toLowerCase(Locale.ROOT);
      if (name.matches("|!|key|[0-9./]+") || AddressSet.parse(name).isPresent()) {
        throw new ImportException(
            acl.file(), acl.line(), "only quotes tell this acl's name from an element: rename it");
      }
      definitions.put(name, acl);
    }
  }

  /** The single addresses that the lists evaluated so far spell out. */
  Set<String> hostsSeen() {
    return hosts;
  }

  Match evaluate(Directive list) {
    return evaluate(list, 0);
  }

  boolean admitsEveryone(Optional<Directive> list) {
    return list.isEmpty() || evaluate(list.get()).surely().isEveryone();
  }

  private Match evaluate(Directive list, int depth) {
    Match accepted = Match.exactly(Clients.NOBODY);
    Match refused = accepted;
    for (Directive element : list.block()) {
      boolean negated = element.keyword().equals("!");
      int first = negated ? 1 : 0;
      Match match = element(element, first, depth);
      // To BIND, "none" is "!any".
      if (negated != element.word(first).equalsIgnoreCase("none")) {
        refused =
            new Match(refused.surely.plus(match.surely), refused.possibly.plus(match.possibly));
      } else {
        accepted =
            new Match(
                accepted.surely.plus(match.surely.minus(refused.possibly)),
                accepted.possibly.plus(match.possibly.minus(refused.surely)));
      }
    }
    return accepted;
  }

  /** A nested list matches those it accepts; those it refuses go on to the next element. */
  private Match element(Directive element, int first, int depth) {
    String word = element.word(first).toLowerCase(Locale.ROOT);
    return switch (word) {
      case "" -> evaluate(element, depth + 1);
      case "any", "none" -> Match.exactly(Clients.EVERYONE);
      case "key" -> Match.exactly(Clients.signingWith(element.word(first + 1)));
      case "localhost", "localnets" -> {
        notes.add(
            element,
            word
                + ": it depends on the host, so it grants only 127.0.0.1 and ::1, and refuses everyone if negated; list the addresses");
        hosts.addAll(List.of("127.0.0.1", "::1"));
        yield new Match(LOOPBACK, Clients.EVERYONE);
      }
      default ->
          definitions.containsKey(word) && depth < MAX_DEPTH
              ? named(word, depth)
              : prefix(
                  element, String.join("", element.words().subList(first, element.words().size())));
    };
  }

  private Match named(String name, int depth) {
    Match match = evaluated.putIfAbsent(name, Match.UNKNOWN); // Ends a circular definition.
    if (match == null) {
      match = evaluate(Objects.requireNonNull(definitions.get(name)), depth + 1);
      evaluated.put(name, match);
    }
    return match;
  }

  /** BIND allows spaces around the slash, so {@code word} is all of the element's words. */
  private Match prefix(Directive element, String word) {
    String full = word;
    while (full.matches("\\d+(\\.\\d+){0,2}/\\d+")) { // BIND allows 10/8.
      full = full.replace("/", ".0/");
    }
    Optional<AddressSet> addresses = AddressSet.parse(full);
    if (addresses.isEmpty()) {
      notes.add(
          element,
          "this element is no address, key or defined list, so it grants nothing, and refuses everyone if negated");
    } else if (full.matches("[^/]+|[^:]+/32|.+/128")) {
      hosts.add(full.split("/", 2)[0]);
    }
    return addresses.map(Clients::from).map(Match::exactly).orElse(Match.UNKNOWN);
  }
}
