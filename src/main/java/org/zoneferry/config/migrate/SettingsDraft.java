package org.zoneferry.config.migrate;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Durations;
import org.zoneferry.config.Network;
import org.zoneferry.config.ZoneSettings;

/** The settings of a zone, or of a template for the members of a catalog zone. */
final class SettingsDraft {
  /** What a template says to undo a setting that it would otherwise inherit. */
  private static final Map<String, Object> NEUTRAL =
      Map.ofEntries(
          Map.entry("notify", List.of()),
          Map.entry("notify-ns", false),
          Map.entry("source", List.of()),
          Map.entry("allow-query", List.of("0.0.0.0/0", "::/0")),
          Map.entry("allow-transfer", List.of()),
          Map.entry("allow-notify", List.of()),
          Map.entry("allow-update", List.of()),
          Map.entry("min-expire", ZoneSettings.TimerBounds.DEFAULTS.minExpire().toSeconds()),
          Map.entry("request-ixfr", true),
          Map.entry("zonemd", "off"),
          Map.entry("guard", Map.of("dnssec", false)));

  private final Draft draft;
  private final Map<String, Object> settings = new LinkedHashMap<>();
  private Clients secondaries = Clients.NOBODY;

  SettingsDraft(Draft draft) {
    this.draft = draft;
  }

  void set(String key, Object value) {
    settings.put(key, value);
  }

  boolean has(String key) {
    return settings.containsKey(key);
  }

  Map<String, Object> toMap() {
    return new LinkedHashMap<>(settings);
  }

  /** The settings of a template, which must not pick up what only its parent was given. */
  Map<String, Object> toMapBelow(SettingsDraft parent) {
    Map<String, Object> map = toMap();
    for (String key : parent.settings.keySet()) {
      if (NEUTRAL.containsKey(key)) {
        map.putIfAbsent(key, NEUTRAL.get(key));
      } else if (key.startsWith("min-") || key.startsWith("max-")) {
        map.putIfAbsent(key, Yaml.Literal.NULL);
      }
    }
    return map;
  }

  void peers(String key, List<Target> targets) {
    setList(key, targets.stream().flatMap(target -> peer(target).stream()).distinct().toList());
  }

  void allowTransfer(Directive at, Clients clients, boolean tlsOnly) {
    secondaries = clients;
    allow("allow-transfer", at, clients, tlsOnly);
  }

  /** Comes after {@link #allowTransfer}. Unlike the other lists, this one is open if absent. */
  void allowQuery(Directive at, Clients clients) {
    if (clients.isEveryone()) {
      return;
    }
    set("allow-query", List.of());
    allow("allow-query", at, clients, false);
    if (!secondaries.minus(clients).isEmpty()) {
      draft
          .notes()
          .add(
              at,
              "allow-query: those who may transfer a zone may query it too, though this refuses some of them");
    }
  }

  void allow(String key, Directive at, Clients clients, boolean tlsOnly) {
    setList(key, rules(key, at, clients, tlsOnly));
  }

  void allowUpdate(List<UpdateGrants.Rule> grants) {
    List<Object> rules = new ArrayList<>();
    for (UpdateGrants.Rule grant : grants) {
      for (Object clients : rules("allow-update", grant.at(), grant.clients(), false)) {
        Map<Object, Object> rule =
            new LinkedHashMap<>(
                clients instanceof Map<?, ?> map ? map : Map.of("address", clients));
        rule.put("names", grant.names());
        rule.put("types", grant.types());
        rule.values().removeIf(List.of()::equals);
        rules.add(rule);
      }
    }
    setList("allow-update", rules.stream().distinct().toList());
    if (has("allow-update") && has("file")) {
      draft
          .notes()
          .add(
              grants.get(0).at(),
              "updates that are only in the old server's journal are not read: write them to the zone file first");
    }
  }

  private List<Object> rules(String key, Directive at, Clients clients, boolean tlsOnly) {
    AddressSet open = clients.regardlessOfKey();
    if (!open.equals(clients.others())) {
      draft
          .notes()
          .add(
              at,
              key
                  + ": a rule cannot refuse one key, so unsigned requests from its addresses are refused too");
    }
    List<Object> rules = new ArrayList<>();
    open.networks().forEach(network -> rules.add(rule(format(network), "", tlsOnly)));
    clients
        .byKey()
        .forEach(
            (name, addresses) -> {
              if (addresses.minus(open).isEmpty()) {
                return;
              }
              if (!draft.hasKey(name)) {
                draft
                    .notes()
                    .add(at, key + ": a rule is left out, as its key was not carried over");
              } else if (addresses.equals(AddressSet.Whole.ALL)) {
                rules.add(rule("", name, tlsOnly));
              } else {
                addresses
                    .networks()
                    .forEach(network -> rules.add(rule(format(network), name, tlsOnly)));
              }
            });
    return rules;
  }

  /** For servers that, unlike Zoneferry, do not trust a NOTIFY just because a primary sent it. */
  void allowNotify(Directive at, Clients clients, List<Target> primaries) {
    allow("allow-notify", at, clients, false);
    for (Target primary : primaries) {
      AddressSet allowed = clients.using(Draft.canonical(primary.key()));
      if (!AddressSet.parse(primary.address())
          .map(address -> address.minus(allowed).isEmpty())
          .orElse(true)) {
        draft
            .notes()
            .add(
                primary.at(),
                "refusing NOTIFY from this primary: Zoneferry accepts it from every primary, and then checks the serial");
      }
    }
  }

  /** Copies timer bounds, given how the original spells one such as {@code min-refresh}. */
  void timers(Scope scope, UnaryOperator<String> spelling) {
    for (String timer : List.of("refresh", "retry", "expire")) {
      long min = timer("min-" + timer, scope.find(spelling.apply("min-" + timer)), 1);
      if (!timer.equals("expire")) {
        timer("max-" + timer, scope.find(spelling.apply("max-" + timer)), min);
      }
    }
  }

  private long timer(String key, Optional<Directive> given, long floor) {
    if (given.isEmpty()) {
      return floor;
    }
    try {
      long seconds = Math.max(floor, Durations.parse(given.get().value()).toSeconds());
      set(key, seconds);
      return seconds;
    } catch (IllegalArgumentException e) {
      draft
          .notes()
          .add(given.get(), given.get().keyword() + ": only a fixed time can be carried over");
      return floor;
    }
  }

  private Optional<Object> peer(Target target) {
    Optional<InetSocketAddress> socket = Target.socket(target.address(), target.port());
    boolean signed = !target.key().isEmpty();
    if (socket.isEmpty() || (signed && !draft.hasKey(target.key()))) {
      draft
          .notes()
          .add(
              target.at(),
              "a peer is left out, as "
                  + (socket.isEmpty()
                      ? "it has no valid address and port"
                      : "its key was not carried over"));
      return Optional.empty();
    }
    String address = Addresses.format(socket.get());
    Map<String, Object> peer = Yaml.map("address", address);
    if (signed) {
      peer.put("key", Draft.canonical(target.key()));
    }
    target.source().ifPresent(source -> peer.put("source", Addresses.format(source)));
    if (!target.tls().isEmpty()) {
      peer.put("tls", target.tls());
    }
    return Optional.of(peer.size() == 1 ? address : peer);
  }

  private void setList(String key, List<Object> items) {
    if (!items.isEmpty()) {
      set(key, items);
    }
  }

  private static Object rule(String network, String key, boolean tlsOnly) {
    Map<String, Object> rule = Yaml.map("address", network, "key", key);
    rule.values().removeIf(""::equals);
    if (tlsOnly) {
      rule.put("tls", true);
    }
    return key.isEmpty() && !tlsOnly ? network : rule;
  }

  static String format(Network network) {
    boolean host = network.prefixLength() == network.address().getAddress().length * Byte.SIZE;
    return Addresses.format(network.address()) + (host ? "" : "/" + network.prefixLength());
  }
}
