package org.zoneferry.config.migrate;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.zoneferry.config.Addresses;

/**
 * Converts the access, NOTIFY and timer settings that a zone has in one or more of BIND's views.
 */
final class BindSettings {
  private final Draft draft;
  private final Notes notes;
  private final BindViews views;
  private final BindAccess access;
  private final BindEndpoints endpoints;
  private final Directive defaults;
  private final Clients blackholed;

  /** What {@code ignore} cannot express, so that each zone must refuse it. */
  private final Clients notIgnored;

  /** {@code defaults} is where a setting that is absent is reported. */
  BindSettings(
      Draft draft,
      BindViews views,
      BindAccess access,
      BindEndpoints endpoints,
      BindAccess.Match blackhole,
      Directive defaults) {
    this.draft = draft;
    this.views = views;
    this.access = access;
    this.endpoints = endpoints;
    this.defaults = defaults;
    notes = draft.notes();
    blackholed = blackhole.possibly();
    notIgnored = blackholed.minus(Clients.from(blackhole.surely().regardlessOfKey()));
  }

  void convert(SettingsDraft settings, List<Placement> placements, boolean primary) {
    notifyTargets(settings, placements, primary);
    allowTransfer(settings, placements);
    settings.allowQuery(
        place(placements, "allow-query"),
        admitted(placements, scope -> listed(scope, "allow-query", Clients.EVERYONE))
            .minus(notIgnored));
    allowUpdate(settings, placements, primary);
    Clients notifiers =
        admitted(placements, scope -> listed(scope, "allow-notify", Clients.NOBODY));
    if (!primary) {
      settings.allow(
          "allow-notify", place(placements, "allow-notify"), notifiers.minus(blackholed), false);
      if (!scopes(placements).allMatch(scope -> scope.isOn("request-ixfr", true))) {
        settings.set("request-ixfr", false);
      }
      settings.timers(placements.get(0).scope(), timer -> timer + "-time");
    }
  }

  private void allowTransfer(SettingsDraft settings, List<Placement> placements) {
    boolean tlsOnly =
        scopes(placements)
            .flatMap(scope -> scope.find("allow-transfer").stream())
            .anyMatch(list -> transport(list).equals(Optional.of("tls")));
    settings.allowTransfer(
        place(placements, "allow-transfer"),
        admitted(placements, this::secondaries).minus(blackholed),
        tlsOnly);
  }

  /** BIND takes no update from a client that may not query the zone. */
  private void allowUpdate(SettingsDraft settings, List<Placement> placements, boolean primary) {
    String keyword = primary ? "allow-update" : "allow-update-forwarding";
    Function<Scope, Clients> queriers =
        scope -> listed(scope, "allow-query", Clients.EVERYONE).minus(blackholed);
    List<UpdateGrants.Rule> grants = new ArrayList<>();
    for (Placement placement : placements) {
      Optional<Directive> policy = placement.own().find("update-policy").filter(unused -> primary);
      Optional<Directive> list = placement.scope().find(keyword);
      Clients reached = admitted(List.of(placement), queriers);
      List<UpdateGrants.Rule> rules =
          policy.isPresent()
              ? new BindUpdatePolicy(draft.keyNames(), notes).rules(policy.get())
              : list
                  .map(given -> UpdateGrants.Rule.forAll(given, access.evaluate(given).surely()))
                  .stream()
                  .toList();
      rules.forEach(rule -> grants.add(rule.forClients(rule.clients().and(reached))));
    }
    settings.allowUpdate(grants);
  }

  private Clients secondaries(Scope scope) {
    Optional<Directive> given = scope.find("allow-transfer");
    if (given.isEmpty()) {
      notes.add(
          defaults,
          "allow-transfer is not set for every zone: BIND up to 9.18 then allows everyone and later versions nobody; nobody is allowed, so list the secondaries");
      return Clients.NOBODY;
    }
    Directive list = given.get();
    if (!draft.listensOnlyOn(list.after("port"), transport(list))) {
      notes.add(
          list, "allow-transfer: a rule cannot name this port or transport, so nobody is allowed");
      return Clients.NOBODY;
    }
    return access.evaluate(list).surely();
  }

  private void notifyTargets(SettingsDraft settings, List<Placement> placements, boolean primary) {
    List<Target> targets = new ArrayList<>();
    for (Placement placement : placements) {
      Scope scope = placement.scope();
      Optional<Directive> also = scope.find("also-notify");
      String mode =
          scope
              .find("notify")
              .filter(notify -> !notify.isOn())
              .map(notify -> notify.value().toLowerCase(Locale.ROOT))
              .orElse("yes");
      boolean toNameServers = mode.equals("yes") || (primary && mode.endsWith("-only"));
      if (toNameServers) {
        notifyNameServers(settings, scope, primary);
      }
      if (also.isPresent() && (toNameServers || mode.equals("explicit"))) {
        targets.addAll(endpoints.targets(also.get(), scope, "notify-source"));
      }
    }
    targets.stream()
        .filter(target -> !target.tls().isEmpty())
        .forEach(
            target ->
                notes.add(
                    target.at(), "a NOTIFY target is left out, as NOTIFY is not sent over TLS"));
    settings.peers("notify", targets.stream().filter(target -> target.tls().isEmpty()).toList());
  }

  /** A zone's {@code source} is for its transfers too, so only a primary can take this one. */
  private void notifyNameServers(SettingsDraft settings, Scope scope, boolean primary) {
    settings.set("notify-ns", true);
    List<Directive> sources =
        Stream.of("notify-source", "notify-source-v6")
            .flatMap(keyword -> scope.find(keyword).stream())
            .filter(
                source ->
                    Addresses.parseLiteral(source.value())
                        .filter(address -> !address.isAnyLocalAddress())
                        .isPresent())
            .toList();
    if (!primary) {
      sources.forEach(
          source ->
              notes.add(
                  source,
                  source.keyword()
                      + ": for NOTIFY to a secondary zone's NS hosts, set source by hand"));
    } else if (!sources.isEmpty()) {
      settings.set("source", sources.stream().map(Directive::value).toList());
    }
  }

  /** A zone that two views share is held to the defaults of both. */
  private Clients admitted(List<Placement> placements, Function<Scope, Clients> admits) {
    return views.admitted(
        view ->
            scopes(
                    placements.stream()
                        .filter(one -> one.view().name().equals(view.name()))
                        .toList())
                .map(admits)
                .reduce(Clients::and)
                .orElse(Clients.NOBODY));
  }

  private Clients listed(Scope scope, String keyword, Clients byDefault) {
    return scope.find(keyword).map(list -> access.evaluate(list).surely()).orElse(byDefault);
  }

  static Stream<Scope> scopes(List<Placement> placements) {
    return placements.stream().flatMap(one -> Stream.of(one.scope(), one.local()));
  }

  private static Directive place(List<Placement> placements, String keyword) {
    return placements.get(0).scope().find(keyword).orElse(placements.get(0).statement());
  }

  private static Optional<String> transport(Directive list) {
    return list.after("transport").map(name -> name.toLowerCase(Locale.ROOT));
  }
}
