package org.zoneferry.config.migrate;

import static org.zoneferry.config.migrate.UpdateGrants.literal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Reads BIND's {@code update-policy}, whose rules are "grant or deny, key, kind, name, types". */
record BindUpdatePolicy(Set<String> keys, Notes notes) {
  /** A rule without types covers all but NS and SOA, which a list cannot say. */
  private static final List<String> USUAL_TYPES =
      List.of("A AAAA CAA CNAME DHCID HTTPS MX NAPTR PTR SRV SSHFP SVCB TLSA TXT".split(" ", -1));

  List<UpdateGrants.Rule> rules(Directive policy) {
    UpdateGrants grants = new UpdateGrants(notes);
    if (policy.block().isEmpty() && !policy.value().isEmpty()) {
      notes.add(
          policy,
          "update-policy local: use the update command, which needs no rule but serial: auto");
    }
    for (Directive rule : policy.block()) {
      if (rule.keyword().equals("grant")) {
        grant(rule, grants);
      } else {
        deny(rule, grants);
      }
    }
    return grants.rules();
  }

  private void grant(Directive rule, UpdateGrants grants) {
    List<String> written = types(rule);
    List<String> types =
        written.isEmpty() ? USUAL_TYPES : written.stream().filter(UpdateGrants::isType).toList();
    boolean any = written.contains("ANY");
    if (written.isEmpty()) {
      notes.add(
          rule,
          "update-policy: this rule names no types, so it gets the usual ones; add others by hand");
    } else if (!any && types.size() < written.size()) {
      notes.add(rule, "update-policy: a type that is unknown or has a count is left out");
    }
    List<String> signers = signers(rule.value());
    if (signers.isEmpty()) {
      notes.add(
          rule, "update-policy: this rule is left out, as it names no key that was carried over");
    }
    for (String key : signers) {
      Optional<List<String>> names = names(rule, key);
      if (names.isEmpty()) {
        notes.add(rule, "update-policy: this rule is left out, as no pattern gives its names");
      } else if (any || !types.isEmpty()) {
        grants.grant(
            new UpdateGrants.Rule(
                rule, Clients.signingWith(key), names.get(), any ? List.of() : types));
      }
    }
  }

  /** In doubt it refuses more. */
  private void deny(Directive rule, UpdateGrants grants) {
    if (names(rule, "key").isEmpty()) {
      notes.add(
          rule,
          "update-policy: no pattern gives this rule's names, so the rules after it grant nothing");
      grants.deny(UpdateGrants.Rule.forAll(rule, Clients.EVERYONE));
      return;
    }
    List<String> types =
        types(rule).stream().allMatch(UpdateGrants::isType) ? types(rule) : List.of();
    for (String key : signers(rule.value())) {
      grants.deny(
          new UpdateGrants.Rule(
              rule, Clients.signingWith(key), names(rule, key).orElse(List.of()), types));
    }
  }

  private List<String> signers(String identity) {
    String name = Draft.canonical(identity);
    boolean wildcard = name.equals("*") || name.startsWith("*.");
    return keys.stream()
        .filter(key -> wildcard ? key.endsWith(name.substring(1)) : key.equals(name))
        .toList();
  }

  private static Optional<List<String>> names(Directive rule, String key) {
    String name = rule.word(3);
    return switch (kind(rule)) {
      case "zonesub" -> Optional.of(List.of());
      case "name" -> literal(name).map(List::of);
      case "subdomain" -> literal(name).map(UpdateGrants::atOrBelow).map(List::of);
      case "wildcard" ->
          name.startsWith("*.")
              ? literal(name.substring(2)).map(UpdateGrants::below).map(List::of)
              : Optional.empty();
      case "self" -> literal(key).map(List::of);
      case "selfsub" -> literal(key).map(UpdateGrants::atOrBelow).map(List::of);
      case "selfwild" -> literal(key).map(UpdateGrants::below).map(List::of);
      default -> Optional.empty();
    };
  }

  private static List<String> types(Directive rule) {
    return rule.words().stream()
        .skip(kind(rule).equals("zonesub") ? 3 : 4)
        .map(type -> type.toUpperCase(Locale.ROOT))
        .toList();
  }

  private static String kind(Directive rule) {
    return rule.word(2).toLowerCase(Locale.ROOT);
  }
}
