package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Converts a named.conf. */
final class BindImport {
  /**
   * The zones of a view, or of a configuration without views.
   *
   * @param scope what its zones inherit
   * @param clients those who surely reach it
   */
  private record View(Scope scope, Clients clients, Map<String, Directive> catalogs) {}

  private static final Set<String> SECTIONS =
      Set.of("options", "view", "zone", "server", "tls", "key");

  private final List<Directive> statements;
  private final Draft draft;
  private final Notes notes;
  private final Scope top;
  private final Optional<Directive> optionsStatement;
  private final Scope options;
  private final Path directory;
  private final BindAccess access;
  private final BindEndpoints endpoints;

  BindImport(List<Directive> statements, Draft draft) throws ImportException {
    this.statements = statements;
    this.draft = draft;
    notes = draft.notes();
    top = Scope.of(statements);
    optionsStatement = top.find("options");
    options =
        Scope.of(top.all("server")).inner(optionsStatement.map(Directive::block).orElse(List.of()));
    directory = draft.origin().resolveSibling(options.value("directory").orElse(""));
    access = new BindAccess(top, notes);
    endpoints = new BindEndpoints(top, options, directory, draft);
  }

  void run() {
    endpoints.listeners(access);
    options.find("server-id").ifPresent(this::serverId);
    List<Directive> views = top.all("view");
    // A view's key hides a global one of the same name, and only the first view can be served.
    views.stream().limit(1).forEach(view -> keys(Scope.of(view.block())));
    keys(top);
    views.stream().skip(1).forEach(view -> keys(Scope.of(view.block())));
    zones(top.all("zone"), options, Clients.EVERYONE);
    Clients unclaimed = Clients.EVERYONE;
    for (Directive view : views) {
      if (isInternetClass(view)) {
        unclaimed = view(view, unclaimed);
      }
    }
    leftovers(statements);
  }

  private void serverId(Directive id) {
    if (id.value().equals("hostname")) {
      notes.add(id, "server-id: set nsid to the host's name");
    } else if (!id.value().equals("none")) {
      draft.nsid(id, id.value());
    }
  }

  private void keys(Scope scope) {
    for (Directive key : scope.all("key")) {
      Scope body = Scope.of(key.block());
      draft.key(
          key, key.value(), body.value("algorithm").orElse(""), body.value("secret").orElse(""));
    }
  }

  /** Converts a view, and returns the clients that are surely left for later ones. */
  private Clients view(Directive view, Clients unclaimed) {
    Scope own = Scope.of(view.block());
    BindAccess.Match match =
        own.find("match-clients")
            .map(access::evaluate)
            .orElse(BindAccess.Match.exactly(Clients.EVERYONE));
    boolean unconditional =
        admitsEveryone(own.find("match-destinations")) && !own.isOn("match-recursive-only", false);
    Clients clients = unconditional ? match.surely().and(unclaimed) : Clients.NOBODY;
    List<Directive> zones = own.all("zone");
    List<Directive> settings =
        view.block().stream().filter(one -> !one.keyword().equals("zone")).toList();
    for (ZoneDraft zone : zones(zones, options.inner(settings), clients)) {
      if (!clients.isEveryone()) {
        zone.withhold(
            view, "view " + view.value() + " is not for everyone, and Zoneferry has no views");
      }
    }
    return unclaimed.minus(match.possibly());
  }

  private List<ZoneDraft> zones(List<Directive> zones, Scope scope, Clients clients) {
    Map<String, Directive> catalogs = new HashMap<>();
    scope
        .find("catalog-zones")
        .ifPresent(
            list ->
                list.block().forEach(zone -> catalogs.put(Draft.canonical(zone.value()), zone)));
    Clients blackholed =
        scope
            .find("blackhole")
            .map(list -> access.evaluate(list).possibly())
            .orElse(Clients.NOBODY);
    View view = new View(scope, clients.minus(blackholed), catalogs);
    List<ZoneDraft> drafts = new ArrayList<>();
    for (Directive statement : zones) {
      if (isInternetClass(statement)) {
        zone(statement, view).ifPresent(drafts::add);
      }
    }
    if (!blackholed.equals(Clients.NOBODY)) {
      drafts.forEach(
          zone ->
              zone.withhold(
                  scope.find("blackhole").orElseThrow(),
                  "blackhole refuses some clients, and " + ZoneDraft.RESTRICTED));
    }
    return drafts;
  }

  private Optional<ZoneDraft> zone(Directive statement, View view) {
    Scope own = Scope.of(statement.block());
    String type = own.value("type").orElse("in-view").toLowerCase(Locale.ROOT);
    boolean primary = type.equals("primary") || type.equals("master");
    if (!primary && !type.equals("secondary") && !type.equals("slave")) {
      skip(statement, "its type is " + type + ", and only primary and secondary zones are served");
      return Optional.empty();
    }
    Scope scope = view.scope.inner(statement.block());
    ZoneDraft zone = draft.zone(statement, statement.value());
    Optional<String> file = own.value("file");
    Optional<Directive> format = scope.find("masterfile-format");
    List<Target> primaries =
        primary ? List.of() : targets(own.find("primaries", "masters"), scope, "transfer-source");
    if (primary) {
      file.ifPresent(name -> zone.file(directory.resolve(name)));
      format
          .filter(given -> !given.value().equals("text"))
          .ifPresent(
              given ->
                  zone.withhold(given, "its file is not text; convert it with named-compilezone"));
    }
    settings(zone.settings(), statement, scope, view, primary, primaries);
    refuseRestrictedQueries(zone, scope);
    Directive catalog = view.catalogs.get(zone.name());
    if (catalog != null) {
      consume(zone, catalog, view);
    }
    return Optional.of(zone);
  }

  private void consume(ZoneDraft zone, Directive catalog, View view) {
    SettingsDraft members = new SettingsDraft(draft);
    settings(
        members,
        catalog,
        view.scope,
        view,
        false,
        endpoints.targets(catalog, view.scope, "transfer-source"));
    zone.consume(members, Map.of());
    refuseRestrictedQueries(zone, view.scope);
    notes.add(
        catalog,
        "catalog-zones: primaries and access lists given as records of the catalog zone are ignored; check that it has none");
  }

  private void settings(
      SettingsDraft settings,
      Directive zone,
      Scope scope,
      View view,
      boolean primary,
      List<Target> primaries) {
    Directive defaultsPlace = optionsStatement.orElse(zone);
    settings.peers("primaries", primaries);
    notifyTargets(settings, scope, primary, defaultsPlace);
    scope
        .find("allow-transfer")
        .ifPresentOrElse(
            list -> allowTransfer(settings, list, view),
            () ->
                notes.add(
                    defaultsPlace,
                    "allow-transfer is not set for every zone: BIND up to 9.18 then allows everyone and later versions nobody; nobody is allowed, so list the secondaries"));
    Optional<Directive> allowNotify = scope.find("allow-notify");
    boolean requestIxfr = scope.isOn("request-ixfr", true);
    if (!primary) {
      allowNotify.ifPresent(
          list ->
              settings.allow(
                  "allow-notify", list, access.evaluate(list).surely().and(view.clients), false));
      if (!requestIxfr) {
        settings.set("request-ixfr", false);
      }
      settings.timers(scope, timer -> timer + "-time");
    }
  }

  private void allowTransfer(SettingsDraft settings, Directive list, View view) {
    Optional<String> transport = list.after("transport").map(name -> name.toLowerCase(Locale.ROOT));
    if (draft.listensOnlyOn(list.after("port"), transport)) {
      settings.allow(
          "allow-transfer",
          list,
          access.evaluate(list).surely().and(view.clients),
          transport.equals(Optional.of("tls")));
    } else {
      notes.add(
          list, "allow-transfer: a rule cannot name this port or transport, so nobody is allowed");
    }
  }

  private void notifyTargets(
      SettingsDraft settings, Scope scope, boolean primary, Directive defaultsPlace) {
    Optional<Directive> given = scope.find("notify");
    Optional<Directive> also = scope.find("also-notify");
    String mode =
        given
            .filter(notify -> !notify.isOn())
            .map(Directive::value)
            .orElse("yes")
            .toLowerCase(Locale.ROOT);
    boolean toNameServers = mode.equals("yes") || (primary && mode.endsWith("-only"));
    if (toNameServers) {
      notes.add(
          given.orElse(defaultsPlace),
          "NOTIFY to the hosts in NS records: Zoneferry contacts only the peers it is given; add them to notify");
    }
    if (toNameServers || mode.equals("explicit")) {
      List<Target> targets = targets(also, scope, "notify-source");
      targets.stream()
          .filter(target -> !target.tls().isEmpty())
          .forEach(
              target ->
                  notes.add(
                      target.at(), "a NOTIFY target is left out, as NOTIFY is not sent over TLS"));
      settings.peers("notify", targets.stream().filter(target -> target.tls().isEmpty()).toList());
    }
  }

  private List<Target> targets(Optional<Directive> list, Scope scope, String sourceKeyword) {
    return list.map(given -> endpoints.targets(given, scope, sourceKeyword)).orElse(List.of());
  }

  private void refuseRestrictedQueries(ZoneDraft zone, Scope scope) {
    for (String keyword : List.of("allow-query", "allow-query-on")) {
      Optional<Directive> list = scope.find(keyword);
      if (!admitsEveryone(list)) {
        zone.withhold(list.orElseThrow(), keyword + " restricts it, and " + ZoneDraft.RESTRICTED);
      }
    }
  }

  private boolean admitsEveryone(Optional<Directive> list) {
    return list.isEmpty() || access.evaluate(list.get()).surely().isEveryone();
  }

  private boolean isInternetClass(Directive zoneOrView) {
    if (zoneOrView.word(2).isEmpty() || zoneOrView.word(2).equalsIgnoreCase("in")) {
      return true;
    }
    skip(zoneOrView, "only the class IN is served");
    return false;
  }

  private void skip(Directive statement, String why) {
    notes.add(statement, statement.keyword() + " " + statement.value() + " is left out: " + why);
    statement.block().forEach(Directive::take);
  }

  private void leftovers(List<Directive> block) {
    notes.leftovers(block);
    block.stream()
        .filter(one -> one.isTaken() && SECTIONS.contains(one.keyword()))
        .forEach(section -> leftovers(section.block()));
  }
}
