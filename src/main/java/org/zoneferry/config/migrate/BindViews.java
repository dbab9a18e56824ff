package org.zoneferry.config.migrate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * BIND's views, of which a client sees the first that matches. Without any, there is one for all.
 */
final class BindViews {
  /**
   * A view that some client may reach.
   *
   * @param scope what its zones inherit
   */
  record View(String name, Scope scope, BindAccess.Match match, List<Directive> zones) {}

  private static final BindAccess.Match EVERYONE = BindAccess.Match.exactly(Clients.EVERYONE);

  private final List<View> views = new ArrayList<>();

  BindViews(Scope top, Scope options, BindAccess access, AddedZones added, Notes notes)
      throws ImportException {
    List<Directive> zones = top.all("zone");
    List<Directive> statements = top.all("view");
    if (statements.isEmpty()) {
      add("_default", options, EVERYONE, zones, added);
    } else if (!zones.isEmpty()) {
      throw new ImportException(
          zones.get(0).file(), zones.get(0).line(), "with views, every zone must be in one");
    }
    Clients unclaimed = Clients.EVERYONE;
    for (Directive view : statements) {
      if (!isInternetClass(view)) {
        notes.leaveOut(view, "only the class IN is served");
      } else if (unclaimed.isEmpty()) {
        notes.leaveOut(view, "earlier views take every client");
      } else {
        Scope own = Scope.of(view.block());
        BindAccess.Match match = match(view, own, access, notes);
        List<Directive> settings =
            view.block().stream().filter(one -> !one.keyword().equals("zone")).toList();
        add(view.value(), options.inner(settings), match, own.all("zone"), added);
        unclaimed = unclaimed.minus(match.surely());
      }
    }
  }

  static boolean isInternetClass(Directive zoneOrView) {
    return zoneOrView.word(2).isEmpty() || zoneOrView.word(2).equalsIgnoreCase("in");
  }

  List<View> all() {
    return views;
  }

  /**
   * Those who are surely admitted, given whom each view admits. A client whose view is in doubt is
   * admitted if every view that it may reach would do so.
   */
  Clients admitted(Function<View, Clients> admits) {
    Clients later = Clients.NOBODY;
    for (int i = views.size() - 1; i >= 0; i--) {
      View view = views.get(i);
      Clients here = admits.apply(view);
      later = here.and(view.match.surely().plus(later)).plus(later.minus(view.match.possibly()));
    }
    return later;
  }

  private void add(
      String name, Scope scope, BindAccess.Match match, List<Directive> written, AddedZones added)
      throws ImportException {
    List<Directive> zones = new ArrayList<>(written);
    zones.addAll(added.ofBindView(name, scope));
    views.add(new View(name, scope, match, zones));
  }

  private static BindAccess.Match match(Directive view, Scope own, BindAccess access, Notes notes) {
    BindAccess.Match clients = own.find("match-clients").map(access::evaluate).orElse(EVERYONE);
    Optional<Directive> destinations = own.find("match-destinations");
    if (!own.mayBeOn("match-recursive-only") && access.admitsEveryone(destinations)) {
      return clients;
    }
    notes.add(
        view,
        "view "
            + view.value()
            + ": a rule cannot test the destination or recursion, so its clients get only what the later views allow too");
    return new BindAccess.Match(Clients.NOBODY, clients.possibly());
  }
}
