package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.zoneferry.config.Addresses;

/** Converts BIND's recursion and forwarding, where the configuration asks for either in words. */
record BindRecursion(Draft draft, BindViews views, BindAccess access, Path directory) {
  private static final Path SYSTEM_HINTS = Path.of("/usr/share/dns/root.hints");
  private static final Clients LOCALHOST =
      Clients.from(
          AddressSet.parse("127.0.0.1").orElseThrow().plus(AddressSet.parse("::1").orElseThrow()));

  /** Returns the zone statements that it has carried over. */
  List<Directive> convert(Clients blackholed) {
    List<BindViews.View> recursing = views.all().stream().filter(BindRecursion::recurses).toList();
    if (recursing.isEmpty()) {
      return List.of();
    }
    BindViews.View first = recursing.get(0);
    Directive at = wishes(first).findFirst().orElseThrow();
    Map<String, Object> sources = sources(first);
    if (recursing.stream().anyMatch(view -> isRestricted(view) || !sources(view).equals(sources))) {
      draft
          .notes()
          .add(
              at,
              "recursion is left off: the resolver has no views, answer filters, or forwarding over TLS or with exceptions");
      return List.of();
    }
    SettingsDraft settings = new SettingsDraft(draft);
    settings.allow(
        "allow",
        at,
        views
            .admitted(view -> recurses(view) ? clients(view.scope(), at) : Clients.NOBODY)
            .minus(blackholed),
        false);
    sources.forEach(settings::set);
    draft.resolver(settings.toMap());
    return recursing.stream()
        .flatMap(view -> Stream.concat(zones(view, "forward"), zones(view, "hint")))
        .toList();
  }

  private static boolean recurses(BindViews.View view) {
    return view.scope().isOn("recursion", true) && wishes(view).findAny().isPresent();
  }

  private static Stream<Directive> wishes(BindViews.View view) {
    return Stream.concat(
        Stream.of("recursion", "allow-recursion", "forwarders")
            .flatMap(keyword -> view.scope().find(keyword).stream()),
        zones(view, "forward"));
  }

  /** Here recursion and the cache go together, so a client must pass every list. */
  private Clients clients(Scope scope, Directive at) {
    Optional<Clients> listed =
        Stream.of("allow-recursion", "allow-query-cache", "allow-query")
            .flatMap(keyword -> scope.find(keyword).stream())
            .map(list -> access.evaluate(list).surely())
            .reduce(Clients::and);
    if (listed.isEmpty()) {
      draft
          .notes()
          .add(
              at,
              "allow-recursion is not set: BIND allows the local networks, but only 127.0.0.1 and ::1 are carried over");
    }
    return listed.orElse(LOCALHOST);
  }

  /** Whether the view holds back answers or queries in a way that would be lost. */
  private boolean isRestricted(BindViews.View view) {
    Scope scope = view.scope();
    Map<String, Directive> lists = forwarderLists(view);
    boolean forwardsAny = lists.values().stream().anyMatch(list -> !list.block().isEmpty());
    return Stream.of("allow-recursion-on", "allow-query-cache-on", "allow-query-on")
            .anyMatch(keyword -> !access.admitsEveryone(scope.find(keyword)))
        || scope.find("response-policy", "deny-answer-addresses", "deny-answer-aliases").isPresent()
        || lists.entrySet().stream()
            .anyMatch(
                entry ->
                    entry.getValue().block().isEmpty()
                        ? forwardsAny && !entry.getKey().equals(".")
                        : addresses(entry.getValue()).size() < entry.getValue().block().size());
  }

  private Map<String, Object> sources(BindViews.View view) {
    Map<String, Object> forward = new TreeMap<>();
    forwarderLists(view).forEach((domain, list) -> forward.put(domain, addresses(list)));
    forward.values().removeIf(List.of()::equals);
    Map<String, Object> sources = Yaml.map();
    if (!forward.isEmpty()) {
      sources.put("forward", forward);
      view.scope()
          .find("forward")
          .filter(mode -> !mode.value().equals("only"))
          .ifPresent(
              mode ->
                  draft
                      .notes()
                      .add(mode, "forward: a forwarded domain is asked only of its forwarders"));
    }
    for (Directive hint : zones(view, "hint").toList()) {
      Path file = directory.resolve(Scope.of(hint.block()).value("file").orElse("")).normalize();
      if (hint.value().equals(".") && !file.equals(SYSTEM_HINTS)) {
        sources.put("boot-file", file.toString());
        draft
            .notes()
            .add(
                hint,
                "with these root hints, nothing is validated until resolver.trust-anchor is set");
      }
    }
    return sources;
  }

  private static Map<String, Directive> forwarderLists(BindViews.View view) {
    Map<String, Directive> lists = new TreeMap<>();
    view.scope().find("forwarders").ifPresent(list -> lists.put(".", list));
    for (Directive zone : zones(view, "forward").toList()) {
      Scope own = Scope.of(zone.block());
      own.all("forward"); // "first" becomes "only"
      lists.put(
          Draft.canonical(zone.value()),
          own.find("forwarders")
              .orElse(new Directive(zone.file(), zone.line(), zone.words(), List.of())));
    }
    lists.remove("");
    return lists;
  }

  /** Those that are reached in the clear. */
  private static List<String> addresses(Directive list) {
    return list.block().stream()
        .filter(entry -> entry.after("tls").or(() -> list.after("tls")).isEmpty())
        .flatMap(
            entry ->
                Target.socket(
                    entry.word(0), entry.after("port").or(() -> list.after("port")).orElse("53"))
                    .stream())
        .map(Addresses::format)
        .toList();
  }

  private static Stream<Directive> zones(BindViews.View view, String type) {
    return view.zones().stream()
        .filter(BindViews::isInternetClass)
        .filter(zone -> Scope.of(zone.block()).value("type").orElse("").equalsIgnoreCase(type));
  }
}
