package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads where BIND listens, and its lists of primaries and NOTIFY targets. */
final class BindEndpoints {
  /** What an entry of a list takes from the lists around it. Empty is unset. */
  private record Inherited(String port, String key, String tls) {
    Inherited with(Directive entry) {
      return new Inherited(
          entry.after("port").orElse(port),
          entry.after("key").orElse(key),
          entry.after("tls").orElse(tls));
    }
  }

  private final Draft draft;
  private final Path directory;
  private final Scope options;
  private final Map<String, Directive> lists = new HashMap<>();
  private final Map<String, Scope> tlsBlocks = new HashMap<>();

  BindEndpoints(Scope top, Scope options, Path directory, Draft draft) {
    this.draft = draft;
    this.directory = directory;
    this.options = options;
    top.all("primaries", "masters", "remote-servers")
        .forEach(list -> lists.put(list.value().toLowerCase(Locale.ROOT), list));
    top.all("tls").forEach(tls -> tlsBlocks.put(tls.value(), Scope.of(tls.block())));
  }

  void listeners(BindAccess access) {
    listeners("listen-on", "0.0.0.0", access);
    listeners("listen-on-v6", "::", access);
  }

  /** The peers of a list, whose traffic leaves from {@code sourceKeyword} and its IPv6 twin. */
  List<Target> targets(Directive list, Scope scope, String sourceKeyword) {
    List<Target> targets = new ArrayList<>();
    expand(
        list,
        new Inherited("", "", "none"),
        new HashSet<>(),
        target -> targets.add(withServer(target, scope, sourceKeyword)));
    return targets;
  }

  private void listeners(String keyword, String wildcard, BindAccess access) {
    AddressSet family = AddressSet.parse(wildcard + "/0").orElseThrow();
    List<Directive> statements = options.all(keyword);
    if (statements.isEmpty()) {
      draft.listen(
          new Directive(draft.origin(), 1, List.of(keyword), List.of()), wildcard, port(false));
    }
    for (Directive statement : statements) {
      AddressSet accepted = access.evaluate(statement).surely().others().and(family);
      AddressSet named = accepted.equals(family) ? family : AddressSet.Whole.NONE;
      if (accepted.equals(family)) {
        listen(statement, wildcard);
      }
      for (String host : access.hostsSeen()) {
        AddressSet address = AddressSet.parse(host).orElseThrow();
        if (!address.and(accepted).minus(named).isEmpty()) {
          listen(statement, host);
          named = named.plus(address);
        }
      }
      if (!named.equals(accepted)) {
        draft
            .notes()
            .add(
                statement,
                keyword
                    + ": only single addresses and \"any\" can be carried over; list the addresses");
      }
    }
  }

  private void listen(Directive statement, String address) {
    String tls = statement.after("tls").orElse("none");
    String port = statement.after("port").orElse(port(!tls.equals("none")));
    Map<String, Object> files = files(tls, "client-ca");
    if (statement.after("http").isPresent() || statement.after("proxy").isPresent()) {
      draft
          .notes()
          .add(
              statement,
              statement.keyword() + ": Zoneferry speaks neither DNS over HTTP nor PROXY");
    } else if (tls.equals("none")) {
      draft.listen(statement, address, port);
    } else if (files.containsKey("certificate")) {
      draft.listenTls(statement, address, port, files);
    } else {
      draft
          .notes()
          .add(statement, statement.keyword() + ": a TLS listener needs certificate files");
    }
  }

  private void expand(Directive list, Inherited outer, Set<String> seen, Consumer<Target> out) {
    Inherited shared = outer.with(list);
    for (Directive entry : list.block()) {
      Inherited own = shared.with(entry);
      Directive named = lists.get(entry.keyword());
      if (named == null) {
        target(entry, own).ifPresent(out);
      } else if (seen.add(entry.keyword())) {
        expand(named, own, seen, out);
      }
    }
  }

  private Optional<Target> target(Directive entry, Inherited own) {
    boolean overTls = !own.tls.equals("none");
    Map<String, Object> tls = files(own.tls, "ca-file");
    if (overTls) {
      Optional<String> name = tlsBlock(own.tls).value("remote-hostname");
      if (name.isEmpty() && !tls.containsKey("ca-file")) {
        draft
            .notes()
            .add(entry, "a peer is left out, as TLS needs a name or a pin to authenticate it");
        return Optional.empty();
      }
      tls.put("name", name.orElse(entry.word(0)));
    }
    return Optional.of(
        new Target(
            entry,
            entry.word(0),
            own.port.isEmpty() ? port(overTls) : own.port,
            own.key,
            tls,
            List.of()));
  }

  /** Adds the key and the source that {@code server} statements and the options give a peer. */
  private static Target withServer(Target target, Scope scope, String sourceKeyword) {
    AddressSet address = AddressSet.parse(target.address()).orElse(AddressSet.Whole.ALL);
    Scope server =
        Scope.of(
            scope.all("server").stream()
                .filter(
                    one ->
                        AddressSet.parse(one.value())
                            .filter(prefix -> address.minus(prefix).isEmpty())
                            .isPresent())
                .max(Comparator.comparingInt(BindEndpoints::prefixLength))
                .map(Directive::block)
                .orElse(List.of()));
    String serverKey =
        server
            .find("keys")
            .map(keys -> keys.block().isEmpty() ? keys.value() : keys.block().get(0).word(0))
            .orElse("");
    List<String> sources =
        Stream.of(sourceKeyword, sourceKeyword + "-v6")
            .flatMap(
                keyword ->
                    Stream.concat(server.value(keyword).stream(), scope.value(keyword).stream()))
            .filter(source -> !source.equals("*"))
            .toList();
    return new Target(
        target.at(),
        target.address(),
        target.port(),
        target.key().isEmpty() ? serverKey : target.key(),
        target.tls(),
        sources);
  }

  private static int prefixLength(Directive server) {
    return AddressSet.parse(server.value()).orElseThrow().networks().get(0).prefixLength();
  }

  private Map<String, Object> files(String tlsName, String caKey) {
    Scope tls = tlsBlock(tlsName);
    Map<String, Object> files = Yaml.map();
    Optional<String> certificate = tls.value("cert-file");
    Optional<String> privateKey = tls.value("key-file");
    if (certificate.isPresent() && privateKey.isPresent()) {
      files.put("certificate", directory.resolve(certificate.get()).toString());
      files.put("private-key", directory.resolve(privateKey.get()).toString());
    }
    tls.value("ca-file").ifPresent(file -> files.put(caKey, directory.resolve(file).toString()));
    return files;
  }

  private Scope tlsBlock(String name) {
    return tlsBlocks.getOrDefault(name, Scope.of(List.of()));
  }

  private String port(boolean tls) {
    return tls ? options.value("tls-port").orElse("853") : options.value("port").orElse("53");
  }
}
