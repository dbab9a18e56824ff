package org.zoneferry.config.migrate;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Reads the {@code update-} conditions of one of Knot's ACL rules.
 *
 * @param zone empty in a template for the members of a catalog zone
 */
record KnotUpdateRule(Directive rule, Optional<String> zone, Notes notes) {
  void addTo(UpdateGrants grants, Clients clients, boolean denies) {
    if (!setting("update-owner", "none").equals("key")) {
      addTo(grants, clients, denies, names());
      return;
    }
    clients
        .byKey()
        .keySet()
        .forEach(
            key ->
                addTo(
                    grants, clients.and(Clients.signingWith(key)), denies, patterns(List.of(key))));
  }

  private void addTo(
      UpdateGrants grants, Clients clients, boolean denies, Optional<List<String>> names) {
    List<String> types =
        values("update-type").stream().map(type -> type.toUpperCase(Locale.ROOT)).toList();
    if (names.isPresent() && types.stream().allMatch(UpdateGrants::isType)) {
      UpdateGrants.Rule converted = new UpdateGrants.Rule(rule, clients, names.get(), types);
      if (denies) {
        grants.deny(converted);
      } else {
        grants.grant(converted);
      }
      return;
    }
    notes.add(
        rule,
        "acl "
            + rule.value()
            + " has names or types that an update rule cannot give, so it "
            + (denies ? "refuses its clients all updates" : "allows none"));
    if (denies) {
      grants.deny(UpdateGrants.Rule.forAll(rule, clients));
    }
  }

  private Optional<List<String>> names() {
    return switch (setting("update-owner", "none")) {
      case "none" -> Optional.of(List.of());
      case "zone" -> zone.flatMap(name -> patterns(List.of(name)));
      case "name" -> patterns(values("update-owner-name").stream().map(this::absolute).toList());
      default -> Optional.empty();
    };
  }

  private String absolute(String name) {
    return name.endsWith(".")
        ? name
        : zone.map(origin -> name + "." + (origin.equals(".") ? "" : origin)).orElse("");
  }

  private Optional<List<String>> patterns(List<String> names) {
    List<String> patterns = names.stream().flatMap(name -> pattern(name).stream()).toList();
    return Optional.of(patterns).filter(all -> !all.isEmpty() && all.size() == names.size());
  }

  private Optional<String> pattern(String name) {
    return switch (setting("update-owner-match", "sub-or-equal")) {
      case "equal" -> UpdateGrants.literal(name);
      case "sub" -> UpdateGrants.literal(name).map(UpdateGrants::below);
      case "sub-or-equal" -> UpdateGrants.literal(name).map(UpdateGrants::atOrBelow);
      // A star stands for one label there too.
      case "pattern" ->
          Optional.of(Draft.canonical(name)).filter(text -> text.matches("((\\*|[^*.]+)(\\.|$))+"));
      default -> Optional.empty();
    };
  }

  private String setting(String keyword, String byDefault) {
    return Scope.of(rule.block()).value(keyword).orElse(byDefault).toLowerCase(Locale.ROOT);
  }

  private List<String> values(String keyword) {
    return Scope.of(rule.block()).values(keyword);
  }
}
