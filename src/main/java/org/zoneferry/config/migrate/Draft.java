package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.zoneferry.config.Addresses;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.TsigAlgorithm;

/** The configuration being written. What would make it invalid is left out, with a note. */
final class Draft {
  private static final int MIN_SECRET_LENGTH = 3;

  private final Path origin;
  private final Notes notes;
  private final Set<String> listen = new LinkedHashSet<>();
  private final Set<String> tlsListen = new LinkedHashSet<>();
  private final Map<String, Object> tlsFiles = new LinkedHashMap<>();
  private final Map<String, Object> keys = new LinkedHashMap<>();
  private final List<ZoneDraft> zones = new ArrayList<>();
  private final Map<String, Object> identity = new LinkedHashMap<>();
  private final Set<String> ambiguousKeys = new HashSet<>();
  private AddressSet ignored = AddressSet.Whole.NONE;
  private String nsid = "";
  private Map<String, Object> resolver = Map.of();

  Draft(Path origin, Notes notes) {
    this.origin = origin;
    this.notes = notes;
  }

  /** One spelling for each name of a key or a zone. */
  static String canonical(String name) {
    try {
      String text = Name.parse(name).toLowerCase().toString();
      return text.equals(".") ? text : text.substring(0, text.length() - 1);
    } catch (IllegalArgumentException e) {
      return "";
    }
  }

  Path origin() {
    return origin;
  }

  Notes notes() {
    return notes;
  }

  void nsid(Directive at, String text) {
    if (text.matches("[ -~]{0,128}")) {
      nsid = text.strip();
    } else {
      notes.add(at, at.keyword() + ": nsid takes up to 128 characters of text");
    }
  }

  /** Takes the text for {@code identity.id} or {@code identity.version}. */
  void identity(String key, Optional<Directive> given) {
    given.ifPresent(
        at -> {
          if (!at.value().matches("[ -~]{0,255}")) {
            notes.add(at, at.keyword() + ": identity takes up to 255 characters of text");
          } else if (!at.value().isBlank() && !at.value().equals("none")) {
            identity.put(key, at.value());
          }
        });
  }

  void resolver(Map<String, Object> settings) {
    resolver = settings;
  }

  void ignore(AddressSet clients) {
    ignored = clients;
  }

  void listen(Directive at, String address, String port) {
    addListener(at, address, port, listen);
  }

  void listenTls(Directive at, String address, String port, Map<String, Object> files) {
    if (tlsFiles.isEmpty() || tlsFiles.equals(files)) {
      tlsFiles.putAll(files);
      addListener(at, address, port, tlsListen);
    } else {
      notes.add(at, at.keyword() + ": left out, as all TLS listeners share one certificate");
    }
  }

  /** Whether a rule for one port and transport needs no such condition, there being no other. */
  boolean listensOnlyOn(Optional<String> port, Optional<String> transport) {
    boolean tls = transport.equals(Optional.of("tls"));
    if (transport.isPresent() && !tls && !(transport.get().equals("tcp") && tlsListen.isEmpty())) {
      return false;
    }
    return port.isEmpty()
        || Stream.concat(tlsListen.stream(), tls ? Stream.empty() : listen.stream())
            .allMatch(address -> address.endsWith(":" + port.get()));
  }

  void key(Directive at, String name, String algorithm, String secret) {
    Optional<TsigAlgorithm> known =
        TsigAlgorithm.parse(algorithm).or(() -> TsigAlgorithm.parse("hmac-" + algorithm));
    String base64 = secret.replaceAll("\\s", "");
    if (known.isEmpty()) {
      notes.add(at, "key: left out, as its algorithm is unknown or truncated");
    } else if (canonical(name).isEmpty() || !isSecret(base64)) {
      notes.add(at, "key: left out, as its name or its secret is not valid");
    } else {
      Object key = Yaml.map("algorithm", known.get().label(), "secret", base64);
      if (keys.computeIfAbsent(canonical(name), unused -> key).equals(key)) {
        return;
      }
      notes.add(at, "key: left out, as is another key that has the same name");
    }
    // A rule that names this key must not admit those who hold another of that name.
    ambiguousKeys.add(canonical(name));
  }

  Set<String> keyNames() {
    return keys.keySet();
  }

  boolean hasKey(String name) {
    return keys.containsKey(canonical(name)) && !ambiguousKeys.contains(canonical(name));
  }

  ZoneDraft zone(Directive at, String name) {
    ZoneDraft zone = new ZoneDraft(this, at, name);
    zones.add(zone);
    return zone;
  }

  String toYaml() {
    if (listen.isEmpty()) {
      notes.add(
          origin, 1, "listen: no address could be carried over, so only 127.0.0.1:53 is used");
      listen.add("127.0.0.1:53");
    }
    keys.keySet().removeAll(ambiguousKeys);
    Yaml yaml = new Yaml();
    yaml.comment(
        "Imported from " + origin + (keys.isEmpty() ? "" : ". It holds secrets: keep it private."));
    yaml.entry("listen", List.copyOf(listen));
    if (!tlsListen.isEmpty()) {
      Map<String, Object> tls = Yaml.map("listen", List.copyOf(tlsListen));
      tls.putAll(tlsFiles);
      yaml.block("tls", tls);
    }
    if (!ignored.isEmpty()) {
      yaml.entry("ignore", ignored.networks().stream().map(SettingsDraft::format).toList());
    }
    if (!identity.isEmpty()) {
      yaml.entry("identity", identity);
    }
    if (!nsid.isEmpty()) {
      yaml.entry("nsid", nsid);
    }
    if (!resolver.isEmpty()) {
      yaml.block("resolver", resolver);
    }
    if (!keys.isEmpty()) {
      yaml.block("keys", keys);
    }
    writeZones(yaml);
    return yaml.toString();
  }

  private void writeZones(Yaml yaml) {
    Set<String> names = new HashSet<>();
    Set<String> producers = new HashSet<>();
    for (ZoneDraft zone : zones) {
      zone.settle(names);
      if (zone.isActiveProducer()) {
        producers.add(zone.name());
      }
    }
    yaml.heading("zones");
    zones.forEach(zone -> zone.write(yaml, producers));
  }

  private void addListener(Directive at, String address, String port, Set<String> listeners) {
    Target.socket(address, port)
        .ifPresentOrElse(
            socket -> listeners.add(Addresses.format(socket)),
            () ->
                notes.add(
                    at,
                    at.keyword() + ": left out, as a listener must be an IP address and a port"));
  }

  private static boolean isSecret(String text) {
    try {
      return Base64.getDecoder().decode(text).length >= MIN_SECRET_LENGTH;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
