package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Converts an nsd.conf. */
final class NsdImport {
  static final Set<String> CLAUSES =
      Set.of("server", "zone", "pattern", "key", "tls-auth", "remote-control", "dnstap", "verify");

  private static final String USUAL_ZONES_DIR = "/etc/nsd";
  private static final Pattern PLACEHOLDER = Pattern.compile("%[s123xyz]");

  private final Draft draft;
  private final Notes notes;
  private final List<Directive> clauses = new ArrayList<>();
  private final Scope server;
  private final Path directory;
  private final ZoneFiles files;
  private final Map<String, List<Directive>> patterns = new HashMap<>();
  private final Map<String, Scope> tlsAuths = new HashMap<>();

  NsdImport(List<Directive> lines, Draft draft) throws ImportException {
    this.draft = draft;
    notes = draft.notes();
    for (Directive line : lines) {
      if (CLAUSES.contains(line.keyword())) {
        clauses.add(new Directive(line.file(), line.line(), line.words(), new ArrayList<>()));
      } else if (line.values().isEmpty()) {
        throw new ImportException(line.file(), line.line(), line.keyword() + " has no value");
      } else {
        clauses.get(clauses.size() - 1).block().add(line);
      }
    }
    server =
        Scope.of(
            Scope.of(clauses).all("server").stream()
                .flatMap(clause -> clause.block().stream())
                .toList());
    directory = draft.origin().resolveSibling(server.value("zonesdir").orElse(USUAL_ZONES_DIR));
    files = new ZoneFiles(directory, notes);
  }

  void run() throws ImportException {
    Scope top = Scope.of(clauses);
    listeners();
    draft.identity(
        "id", server.find("identity").filter(id -> !server.isOn("hide-identity", false)));
    draft.identity(
        "version", server.find("version").filter(id -> !server.isOn("hide-version", false)));
    server.find("nsid").ifPresent(this::nsid);
    for (Directive key : top.all("key")) {
      Scope body = Scope.of(key.block());
      draft.key(
          key,
          name(key),
          body.value("algorithm").orElse("sha256"),
          body.value("secret").orElse(""));
    }
    top.all("tls-auth").forEach(auth -> tlsAuths.put(name(auth), Scope.of(auth.block())));
    List<Directive> templates = top.all("pattern");
    for (Directive pattern : templates) {
      patterns.put(name(pattern), withPatterns(pattern));
    }
    List<Directive> zones = new ArrayList<>(top.all("zone"));
    zones.addAll(new AddedZones(directory, notes).ofNsd(server, templates));
    for (Directive zone : zones) {
      zone(zone, Scope.of(withPatterns(zone)));
    }
    for (Directive pattern : templates) {
      if (pattern.block().stream().skip(1).noneMatch(Directive::isTaken)) {
        notes.add(pattern, "pattern " + name(pattern) + ": no zone uses it");
      }
    }
    notes.leftovers(clauses);
    clauses.stream().filter(Directive::isTaken).forEach(clause -> notes.leftovers(clause.block()));
  }

  private static String name(Directive clause) {
    return Scope.of(clause.block()).value("name").orElse("");
  }

  private void nsid(Directive nsid) {
    if (nsid.value().startsWith("ascii_")) {
      draft.nsid(nsid, nsid.value().substring("ascii_".length()));
    } else {
      notes.add(nsid, "nsid: only text can be carried over");
    }
  }

  private void listeners() {
    List<Directive> addresses = server.all("ip-address", "interface");
    if (addresses.isEmpty()) {
      addresses =
          Stream.of("0.0.0.0", "::")
              .map(any -> new Directive(draft.origin(), 1, List.of("ip-address", any), List.of()))
              .toList();
    }
    String usualPort = server.value("port").orElse("53");
    String tlsPort = server.value("tls-port").orElse("853");
    Map<String, Object> tls = keyPair(server, "tls-service-pem", "tls-service-key");
    boolean ipv4 = server.isOn("do-ip4", true) && !server.isOn("ip6-only", false);
    boolean ipv6 = server.isOn("do-ip6", true) && !server.isOn("ip4-only", false);
    for (Directive address : addresses) {
      String[] parts = address.value().split("@", 2);
      String port = parts.length > 1 ? parts[1] : usualPort;
      boolean enabled = parts[0].contains(":") ? ipv6 : ipv4;
      if (enabled && !tls.isEmpty() && port.equals(tlsPort)) {
        draft.listenTls(address, parts[0], port, tls);
      } else if (enabled) {
        draft.listen(address, parts[0], port);
      }
    }
  }

  /** A pattern's options count as if they stood where it is included. */
  private List<Directive> withPatterns(Directive clause) throws ImportException {
    Set<Directive> options = new LinkedHashSet<>();
    for (Directive option : clause.block()) {
      if (option.keyword().equals("include-pattern")) {
        List<Directive> included = patterns.get(option.take().value());
        if (included == null) {
          throw new ImportException(
              option.file(), option.line(), "this pattern is not defined above");
        }
        options.removeAll(new HashSet<>(included));
        options.addAll(included);
      } else {
        options.add(option);
      }
    }
    return List.copyOf(options);
  }

  private void zone(Directive clause, Scope scope) {
    ZoneDraft zone = draft.zone(clause, name(clause));
    SettingsDraft settings = zone.settings();
    List<Directive> requests = scope.all("request-xfr");
    Optional<String> file = scope.value("zonefile").filter(text -> !text.isEmpty());
    List<String> sources = scope.values("outgoing-interface");
    List<Target> primaries =
        requests.stream().flatMap(request -> primary(request, sources).stream()).toList();
    if (requests.isEmpty() && file.isPresent()) {
      Path path = directory.resolve(fillIn(file.get(), name(clause)));
      zone.file(path);
      files.add(zone, path, false);
    }
    settings.peers("primaries", primaries);
    settings.peers(
        "notify",
        scope.all("notify").stream()
            .map(
                notify -> Target.of(notify, notify.value(), key(notify.word(2)), Map.of(), sources))
            .toList());
    Clients secondaries = allowed(scope.all("provide-xfr"));
    if (server.mayBeOn("tls-auth-xfr-only")) {
      notes.add(
          server.find("tls-auth-xfr-only").orElseThrow(),
          "tls-auth-xfr-only: a rule cannot test a certificate, so nobody may transfer");
    } else {
      settings.allowTransfer(clause, secondaries, false);
    }
    settings.allowNotify(clause, allowed(scope.all("allow-notify")), primaries);
    settings.timers(scope, timer -> timer + "-time");
    if (requests.stream().anyMatch(request -> request.value().equals("AXFR"))) {
      settings.set("request-ixfr", false);
    }
    List<Directive> queries = scope.all("allow-query");
    if (!queries.isEmpty()) {
      settings.allowQuery(queries.get(0), allowed(queries));
    }
  }

  /** Reads {@code [AXFR|UDP] address key [tls-auth]}. */
  private Optional<Target> primary(Directive request, List<String> sources) {
    int first = request.value().equals("AXFR") || request.value().equals("UDP") ? 2 : 1;
    Map<String, Object> tls = Yaml.map();
    if (!request.word(first + 2).isEmpty()) {
      Scope auth = tlsAuths.getOrDefault(request.word(first + 2), Scope.of(List.of()));
      Optional<String> name = auth.value("auth-domain-name");
      if (name.isEmpty()) {
        notes.add(request, "a peer is left out, as TLS needs a name or a pin to authenticate it");
        return Optional.empty();
      }
      tls.put("name", name.get());
      server
          .value("tls-cert-bundle")
          .filter(file -> !file.isEmpty())
          .ifPresent(file -> tls.put("ca-file", directory.resolve(file).toString()));
      tls.putAll(keyPair(auth, "client-cert", "client-key"));
    }
    return Optional.of(
        Target.of(request, request.word(first), key(request.word(first + 1)), tls, sources));
  }

  /** BLOCKED overrides the other entries, wherever it stands. */
  private Clients allowed(List<Directive> entries) {
    Clients allowed = Clients.NOBODY;
    Clients blocked = Clients.NOBODY;
    for (Directive entry : entries) {
      String[] parts = entry.value().split("@", 2);
      Optional<Clients> clients = AddressSet.parse(parts[0]).map(Clients::from);
      boolean exact = clients.isPresent() && parts.length == 1 && entry.word(3).isEmpty();
      boolean blocks = entry.word(2).equals("BLOCKED");
      if (!exact) {
        notes.add(
            entry,
            entry.keyword()
                + ": a rule cannot test a source port, a scattered mask or a certificate, so this one "
                + (blocks ? "blocks more" : "is left out"));
      }
      if (blocks) {
        blocked = blocked.plus(clients.orElse(Clients.EVERYONE));
      } else if (exact) {
        allowed =
            allowed.plus(
                clients
                    .orElseThrow()
                    .and(
                        entry.word(2).equals("NOKEY")
                            ? Clients.EVERYONE
                            : Clients.signingWith(entry.word(2))));
      }
    }
    return allowed.minus(blocked);
  }

  private Map<String, Object> keyPair(Scope scope, String certificateKeyword, String keyKeyword) {
    String certificate = scope.value(certificateKeyword).orElse("");
    String privateKey = scope.value(keyKeyword).orElse("");
    return certificate.isEmpty() || privateKey.isEmpty()
        ? Map.of()
        : Yaml.map(
            "certificate",
            directory.resolve(certificate).toString(),
            "private-key",
            directory.resolve(privateKey).toString());
  }

  private static String key(String word) {
    return word.equals("NOKEY") ? "" : word;
  }

  /** A character or a label that the name lacks becomes a dot. */
  private static String fillIn(String template, String zone) {
    List<String> labels = List.of(Draft.canonical(zone).split("\\.", -1));
    return PLACEHOLDER
        .matcher(template)
        .replaceAll(
            found -> {
              char code = found.group().charAt(1);
              int label = labels.size() - 1 - ('z' - code);
              String text =
                  switch (code) {
                    case 's' -> zone;
                    case 'x', 'y', 'z' ->
                        label >= 0 && !labels.get(label).isEmpty() ? labels.get(label) : ".";
                    default ->
                        code - '1' < zone.length() ? zone.substring(code - '1', code - '0') : ".";
                  };
              return Matcher.quoteReplacement(text);
            });
  }
}
