package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Converts a named.conf. */
final class BindImport {
  private static final Set<String> SECTIONS =
      Set.of("options", "view", "zone", "server", "tls", "key");

  private final List<Directive> statements;
  private final Draft draft;
  private final Notes notes;
  private final Scope top;
  private final Scope options;
  private final Path directory;
  private final BindAccess access;
  private final BindEndpoints endpoints;
  private final BindViews views;
  private final BindAccess.Match blackhole;
  private final BindSettings settings;
  private final ZoneFiles files;

  BindImport(List<Directive> statements, Draft draft) throws ImportException {
    this.statements = statements;
    this.draft = draft;
    notes = draft.notes();
    top = Scope.of(statements);
    Directive defaults =
        top.find("options").orElse(new Directive(draft.origin(), 1, List.of(), List.of()));
    options = Scope.of(top.all("server")).inner(defaults.block());
    directory = draft.origin().resolveSibling(options.value("directory").orElse(""));
    access = new BindAccess(top, notes);
    endpoints = new BindEndpoints(top, options, directory, draft);
    // Listeners come first, since they are picked from the addresses that the lists name so far.
    endpoints.listeners(access);
    views = new BindViews(top, options, access, new AddedZones(directory, notes), notes);
    blackhole =
        options
            .find("blackhole")
            .map(access::evaluate)
            .orElse(BindAccess.Match.exactly(Clients.NOBODY));
    settings = new BindSettings(draft, views, access, endpoints, blackhole, defaults);
    files = new ZoneFiles(directory, notes);
  }

  void run() {
    options.find("server-id").ifPresent(this::serverId);
    draft.identity("id", options.find("hostname"));
    draft.identity("version", options.find("version"));
    draft.ignore(blackhole.surely().regardlessOfKey());
    keys();
    List<Directive> resolved =
        new BindRecursion(draft, views, access, directory).convert(blackhole.possibly());
    for (List<Placement> placements : placementsByZone(resolved)) {
      Collection<List<Placement>> variants =
          placements.stream()
              .collect(Collectors.groupingBy(this::source, LinkedHashMap::new, Collectors.toList()))
              .values();
      for (List<Placement> variant : variants) {
        ZoneDraft zone = zone(variant);
        if (variants.size() > 1) {
          zone.withhold(
              variant.get(0).statement(),
              "view "
                  + variant.get(0).view().name()
                  + " has other records for it than another view, and Zoneferry has no views");
        }
      }
    }
    files.suggestSecondaries();
    leftovers(statements);
    views.all().forEach(view -> leftovers(view.zones()));
  }

  private void serverId(Directive id) {
    if (id.value().equals("hostname")) {
      notes.add(id, "server-id: set nsid to the host's name");
    } else if (!id.value().equals("none")) {
      draft.nsid(id, id.value());
    }
  }

  /** A view's key hides a global one of the same name. */
  private void keys() {
    List<Directive> global = top.all("key");
    for (BindViews.View view : views.all()) {
      List<Directive> keys = new ArrayList<>(view.scope().all("key"));
      keys.addAll(global);
      Set<String> names = new HashSet<>();
      for (Directive key : keys) {
        Scope body = Scope.of(key.block());
        String algorithm = body.value("algorithm").orElse("");
        String secret = body.value("secret").orElse("");
        if (names.add(Draft.canonical(key.value()))) {
          draft.key(key, key.value(), algorithm, secret);
        }
      }
    }
  }

  private Collection<List<Placement>> placementsByZone(List<Directive> resolved) {
    Map<String, List<Placement>> zones = new LinkedHashMap<>();
    for (BindViews.View view : views.all()) {
      for (Directive statement : view.zones()) {
        List<Placement> earlier =
            zones.computeIfAbsent(Draft.canonical(statement.value()), name -> new ArrayList<>());
        if (!resolved.contains(statement)) {
          place(view, statement, earlier).ifPresent(earlier::add);
        }
      }
    }
    return zones.values();
  }

  private Optional<Placement> place(
      BindViews.View view, Directive statement, List<Placement> earlier) {
    Placement placement = new Placement(view, statement, view.scope().inner(statement.block()));
    Optional<String> home = placement.own().value("in-view");
    if (!BindViews.isInternetClass(statement)) {
      notes.leaveOut(statement, "only the class IN is served");
    } else if (home.isPresent()) {
      for (Placement shared : earlier) {
        if (shared.view().name().equalsIgnoreCase(home.get())) {
          return Optional.of(new Placement(view, shared.statement(), shared.scope()));
        }
      }
      notes.leaveOut(statement, "the view that it names does not serve it");
    } else if (placement.isPrimary() || placement.isSecondary()) {
      return Optional.of(placement);
    } else {
      notes.leaveOut(
          statement,
          "its type is " + placement.type() + ", and only primary and secondary zones are served");
    }
    return Optional.empty();
  }

  /** Equal where two views have the same records. A key or a source can pick a primary's view. */
  private Object source(Placement placement) {
    if (placement.isPrimary()) {
      return file(placement);
    }
    return primaries(placement).stream()
        .map(one -> List.of(one.address(), one.port(), Draft.canonical(one.key()), one.source()))
        .collect(Collectors.toSet());
  }

  private Optional<Path> file(Placement placement) {
    return placement.own().value("file").map(name -> directory.resolve(name).normalize());
  }

  private List<Target> primaries(Placement placement) {
    return placement
        .own()
        .find("primaries", "masters")
        .map(list -> endpoints.targets(list, placement.scope(), "transfer-source"))
        .orElse(List.of());
  }

  private ZoneDraft zone(List<Placement> placements) {
    Placement first = placements.get(0);
    ZoneDraft zone = draft.zone(first.statement(), first.statement().value());
    for (Placement placement : placements) {
      Optional<Path> file = file(placement);
      Optional<Directive> format = placement.scope().find("masterfile-format");
      if (placement.isSecondary()) {
        zone.settings().peers("primaries", primaries(placement));
      } else if (format.isPresent() && !format.get().value().equalsIgnoreCase("text")) {
        zone.withhold(format.get(), "its file is not text; convert it with named-compilezone");
      }
      file.filter(unused -> placement.isPrimary()).ifPresent(zone::file);
    }
    settings.convert(zone.settings(), placements, first.isPrimary());
    new SigningPolicies(notes).fromBind(zone.settings(), first.scope(), top, directory);
    if (first.isPrimary()) {
      boolean closed =
          placements.stream().allMatch(one -> one.scope().find("allow-transfer").isEmpty());
      file(first).ifPresent(file -> files.add(zone, file, closed));
    }
    refuseRestrictedListeners(zone, placements);
    consume(zone, placements);
    return zone;
  }

  private void consume(ZoneDraft zone, List<Placement> placements) {
    List<Placement> consumers = new ArrayList<>();
    List<Target> primaries = new ArrayList<>();
    for (Placement placement : placements) {
      Scope scope = placement.view().scope();
      for (Directive entry : scope.find("catalog-zones").map(Directive::block).orElse(List.of())) {
        if (Draft.canonical(entry.value()).equals(zone.name())) {
          // The entry's block is its primaries, so the members have only their view's settings.
          Directive member = new Directive(entry.file(), entry.line(), entry.words(), List.of());
          consumers.add(new Placement(placement.view(), member, scope));
          primaries.addAll(endpoints.targets(entry, scope, "transfer-source"));
          notes.add(
              entry,
              "catalog-zones: primaries and access lists given as records of the catalog zone are ignored; check that it has none");
        }
      }
    }
    if (!consumers.isEmpty()) {
      SettingsDraft members = new SettingsDraft(draft);
      members.peers("primaries", primaries);
      settings.convert(members, consumers, false);
      zone.consume(members, Map.of());
      refuseRestrictedListeners(zone, consumers);
    }
  }

  private void refuseRestrictedListeners(ZoneDraft zone, List<Placement> placements) {
    BindSettings.scopes(placements)
        .map(scope -> scope.find("allow-query-on"))
        .filter(list -> !access.admitsEveryone(list))
        .flatMap(Optional::stream)
        .forEach(list -> zone.withhold(list, "allow-query-on " + ZoneDraft.BY_LISTENER));
  }

  private void leftovers(List<Directive> block) {
    notes.leftovers(block);
    block.stream()
        .filter(one -> one.isTaken() && SECTIONS.contains(one.keyword()))
        .forEach(section -> leftovers(section.block()));
  }
}
