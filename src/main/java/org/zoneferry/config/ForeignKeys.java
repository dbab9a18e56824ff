package org.zoneferry.config;

import java.util.List;
import java.util.Optional;

/** What to tell someone who writes a key of BIND, NSD or Knot. Spelling would be a poor guide. */
final class ForeignKeys {
  private ForeignKeys() {}

  static Optional<String> advice(String key, List<String> known) {
    if (known.contains("primaries") && List.of("type", "role", "kind").contains(key)) {
      return Optional.of(
          "remove it: a zone with \"file\" is a primary, and one with \"primaries\" a secondary");
    }
    return ours(key).stream()
        .filter(known::contains)
        .findFirst()
        .map(name -> "here it is called \"" + name + "\"");
  }

  private static List<String> ours(String key) {
    return switch (key) {
      case "also-notify", "secondaries", "secondary", "slaves" -> List.of("notify");
      case "masters", "master", "request-xfr" -> List.of("primaries");
      case "provide-xfr", "acl", "allow-xfr", "allow-axfr" -> List.of("allow-transfer");
      case "zonefile", "path" -> List.of("file");
      case "domain", "zone", "origin" -> List.of("name", "zones");
      case "transfer-source", "notify-source", "outgoing-interface", "via" -> List.of("source");
      case "listen-on", "listen-on-v6", "ip-address", "interface" -> List.of("listen");
      case "blackhole" -> List.of("ignore");
      case "server-id" -> List.of("nsid");
      case "template", "pattern", "options" -> List.of("defaults");
      default -> List.of();
    };
  }
}
