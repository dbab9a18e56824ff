package org.zoneferry.config.migrate;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

final class NsdLayout extends Layout {
  NsdLayout(Random random) {
    super(random);
  }

  @Override
  List<String> foreignKeywords() {
    return List.of("zonestats", "server-count");
  }

  @Override
  String write(List<Intent> zones) {
    List<String> parts = new ArrayList<>();
    parts.add(line("server") + line("zonesdir", "FOLDER"));
    parts.add(line("server") + line("server-count", "2") + line("ip-address", "::"));
    for (String key : Intent.KEYS) {
      parts.add(
          line("key") + line("secret", "SECRET") + line("name", key) + line("algorithm", "sha256"));
    }
    zones.forEach(zone -> parts.add(zone(zone)));
    return String.join("", shuffled(parts));
  }

  private String zone(Intent zone) {
    List<String> settings = new ArrayList<>();
    settings.add(line("zonefile", either("%s.zone", zone.name() + ".zone")));
    settings.add("zonestats: " + either("\"\"", "acl:", "a,b#c", "\"a \\\" b\"") + "\n");
    zone.notified().forEach(host -> settings.add(line("notify", Intent.address(host), "NOKEY")));
    zone.transfer().forEach(rule -> settings.add(rule("provide-xfr", rule)));
    zone.query().forEach(rule -> settings.add(rule("allow-query", rule)));
    List<String> mixed = shuffled(settings);
    List<String> shared = mixed.subList(0, random.nextInt(mixed.size() + 1));
    String pattern = line("pattern") + line("name", "p" + zone.name()) + String.join("", shared);
    shared.clear();
    mixed.add(line("name", zone.name()));
    mixed.add(line("include-pattern", "p" + zone.name()));
    return pattern + line("zone") + String.join("", shuffled(mixed));
  }

  private String rule(String keyword, Intent.Rule rule) {
    String key = rule.key().isEmpty() ? "NOKEY" : rule.key();
    return line(keyword, either(rule.network(), rule.range()), rule.allows() ? key : "BLOCKED");
  }

  private String line(String keyword, String... values) {
    StringBuilder text = new StringBuilder(keyword + ":" + gap());
    for (String value : values) {
      text.append(quoted(value)).append(gap());
    }
    return text.toString();
  }

  private String gap() {
    return either(" ", "\t", "\n", "\n    ", " # provide-xfr: 0.0.0.0/0 NOKEY\n", "\n#\"\n");
  }
}
