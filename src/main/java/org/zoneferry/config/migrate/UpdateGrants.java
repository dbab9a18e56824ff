package org.zoneferry.config.migrate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.zoneferry.dns.Type;

/**
 * Update rules of which the first that matches decides, as rules that only allow. A grant loses the
 * clients of every earlier denial that may concern one of its records.
 */
final class UpdateGrants {
  /**
   * @param names patterns as in {@code allow-update}; empty for all
   * @param types empty for all
   */
  record Rule(Directive at, Clients clients, List<String> names, List<String> types) {
    static Rule forAll(Directive at, Clients clients) {
      return new Rule(at, clients, List.of(), List.of());
    }

    Rule forClients(Clients others) {
      return new Rule(at, others, names, types);
    }

    private boolean mayOverlap(Rule other) {
      return mayShare(
              types, other.types, (one, another) -> Type.parse(one).equals(Type.parse(another)))
          && mayShare(names, other.names, UpdateGrants::mayMatchAlike);
    }
  }

  private final Notes notes;
  private final List<Rule> denials = new ArrayList<>();
  private final List<Rule> grants = new ArrayList<>();

  UpdateGrants(Notes notes) {
    this.notes = notes;
  }

  /** The name as a pattern for itself alone; empty if it is no name, or has a star. */
  static Optional<String> literal(String name) {
    return Optional.of(Draft.canonical(name))
        .filter(text -> !text.isEmpty() && !text.contains("*"));
  }

  static String atOrBelow(String pattern) {
    return pattern.equals(".") ? "**" : "**." + pattern;
  }

  static String below(String pattern) {
    return "*." + atOrBelow(pattern);
  }

  static boolean isType(String word) {
    return Type.parse(word).stream().anyMatch(Type::isData);
  }

  void deny(Rule rule) {
    denials.add(rule);
  }

  void grant(Rule rule) {
    Clients left = rule.clients;
    for (Rule denial : denials) {
      if (denial.mayOverlap(rule) && !left.and(denial.clients).isEmpty()) {
        left = left.minus(denial.clients);
        if (!denial.names.isEmpty() || !denial.types.isEmpty()) {
          notes.add(
              rule.at,
              "an update rule cannot make exceptions, so this one leaves out the clients that line "
                  + denial.at.line()
                  + " refuses something");
        }
      }
    }
    grants.add(rule.forClients(left));
  }

  List<Rule> rules() {
    return grants;
  }

  private static boolean mayShare(
      List<String> these, List<String> those, BiPredicate<String, String> meet) {
    return these.isEmpty()
        || those.isEmpty()
        || these.stream().anyMatch(one -> those.stream().anyMatch(other -> meet.test(one, other)));
  }

  private static boolean mayMatchAlike(String one, String other) {
    return one.equals(other) || mayCover(one, other) || mayCover(other, one);
  }

  private static boolean mayCover(String pattern, String other) {
    return pattern.contains("*") && afterStars(other).endsWith(afterStars(pattern));
  }

  private static String afterStars(String pattern) {
    return pattern.substring(pattern.lastIndexOf('*') + 1);
  }
}
