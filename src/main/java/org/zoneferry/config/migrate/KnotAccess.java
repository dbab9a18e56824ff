package org.zoneferry.config.migrate;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads Knot's remotes, and its ACL rules, of which the first that matches decides. */
record KnotAccess(KnotSections sections, boolean automatic, Notes notes) {
  private static final Pattern UNDERSTOOD =
      Pattern.compile("address|key|remote|action|deny|comment|update-.*");

  List<Target> targets(List<Directive> references) throws ImportException {
    List<Target> targets = new ArrayList<>();
    for (Directive remote : remotes(references)) {
      Scope scope = Scope.of(remote.block());
      if (isEncrypted(scope)) {
        notes.add(
            remote,
            "remote "
                + remote.value()
                + " is left out, as it uses QUIC, TLS or a pinned key; add it by hand");
        continue;
      }
      for (String address : scope.values("address")) {
        targets.add(
            Target.of(
                remote, address, scope.value("key").orElse(""), Map.of(), scope.values("via")));
      }
    }
    return targets;
  }

  /**
   * Who may do {@code action}, which automatic-acl grants first to the remotes in {@code peers}.
   */
  Clients allowed(Scope zone, String action, List<Directive> peers) throws ImportException {
    Clients allowed = Clients.NOBODY;
    for (Directive remote : remotes(peers)) {
      Scope scope = Scope.of(remote.block());
      if (scope.isOn("automatic-acl", true) && automatic) {
        allowed = allowed.plus(clients(remote, false));
      }
    }
    Clients denied = Clients.NOBODY;
    for (Directive reference : zone.all("acl")) {
      for (String id : ids(reference)) {
        Directive rule = sections.item("acl", id, reference);
        Scope scope = Scope.of(rule.block());
        List<String> actions = actions(rule);
        // Knot refuses a client as soon as it matches a rule that has no action.
        boolean denies = scope.mayBeOn("deny") || actions.isEmpty();
        Clients clients = rule(rule, denies);
        if (actions.isEmpty() && !scope.mayBeOn("deny")) {
          notes.add(
              rule,
              "acl "
                  + rule.value()
                  + " has no action, so it refuses its clients, whatever later rules allow");
        }
        if (denies && (actions.isEmpty() || actions.contains(action))) {
          denied = denied.plus(clients);
        } else if (actions.contains(action)) {
          allowed = allowed.plus(clients.minus(denied));
        }
      }
    }
    return allowed;
  }

  List<UpdateGrants.Rule> updaters(Scope zone, Optional<String> name) throws ImportException {
    UpdateGrants grants = new UpdateGrants(notes);
    for (Directive reference : zone.all("acl")) {
      for (String id : ids(reference)) {
        Directive rule = sections.item("acl", id, reference);
        List<String> actions = actions(rule);
        boolean denies = Scope.of(rule.block()).mayBeOn("deny");
        if (actions.isEmpty()) {
          grants.deny(UpdateGrants.Rule.forAll(rule, rule(rule, true)));
        } else if (actions.contains("update")) {
          new KnotUpdateRule(rule, name, notes).addTo(grants, rule(rule, denies), denies);
        }
      }
    }
    return grants.rules();
  }

  private static List<String> actions(Directive rule) {
    return Scope.of(rule.block()).values("action").stream()
        .filter(name -> !name.isEmpty())
        .map(name -> name.toLowerCase(Locale.ROOT))
        .toList();
  }

  private Clients rule(Directive rule, boolean denies) throws ImportException {
    Scope scope = Scope.of(rule.block());
    if (Stream.of("address", "key", "remote").anyMatch(name -> scope.values(name).contains(""))) {
      notes.add(
          rule,
          "acl "
              + rule.value()
              + " has an empty condition, so it "
              + (denies ? "denies everyone" : "allows nobody"));
      return denies ? Clients.EVERYONE : Clients.NOBODY;
    }
    List<Directive> references = scope.all("remote");
    Clients clients = references.isEmpty() ? clients(rule, denies) : Clients.NOBODY;
    for (Directive remote : remotes(references)) {
      clients = clients.plus(clients(remote, denies));
    }
    if (!denies
        && !rule.block().stream().allMatch(line -> UNDERSTOOD.matcher(line.keyword()).matches())) {
      notes.add(
          rule,
          "acl " + rule.value() + " is left out, as it has a condition that a rule cannot test");
      return Clients.NOBODY;
    }
    return clients;
  }

  /**
   * Those that a rule or a remote matches. In doubt that is everyone to deny, and nobody to allow.
   */
  Clients clients(Directive item, boolean denies) {
    Scope scope = Scope.of(item.block());
    Clients inDoubt = denies ? Clients.EVERYONE : Clients.NOBODY;
    Clients addresses =
        scope.values("address").stream()
            .map(
                address ->
                    AddressSet.parse(address.split("@", 2)[0])
                        .map(Clients::from)
                        .orElseGet(
                            () -> {
                              notes.add(
                                  item,
                                  item.value()
                                      + ": an address is not an IP address, so it "
                                      + (denies ? "denies everyone" : "allows nobody"));
                              return inDoubt;
                            }))
            .reduce(Clients::plus)
            .orElse(Clients.EVERYONE);
    Clients keys =
        scope.values("key").stream()
            .map(Clients::signingWith)
            .reduce(Clients::plus)
            .orElse(Clients.EVERYONE);
    if (isEncrypted(scope) && !denies) {
      notes.add(item, item.value() + " is granted nothing, as it uses QUIC, TLS or a pinned key");
      return Clients.NOBODY;
    }
    return addresses.and(keys);
  }

  private List<Directive> remotes(List<Directive> references) throws ImportException {
    List<Directive> remotes = new ArrayList<>();
    for (Directive reference : references) {
      for (String id : ids(reference)) {
        Optional<Directive> group = sections.find("remotes", id);
        for (String member :
            group.map(one -> Scope.of(one.block()).values("remote")).orElse(List.of(id))) {
          remotes.add(sections.item("remote", member, reference));
        }
      }
    }
    return remotes;
  }

  private static List<String> ids(Directive reference) {
    return reference.values().stream().filter(id -> !id.isEmpty()).toList();
  }

  private static boolean isEncrypted(Scope scope) {
    return scope.mayBeOn("quic")
        || scope.mayBeOn("tls")
        || scope.find("cert-key", "cert-hostname").isPresent();
  }
}
