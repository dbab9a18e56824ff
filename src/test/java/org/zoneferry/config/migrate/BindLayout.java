package org.zoneferry.config.migrate;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

final class BindLayout extends Layout {
  private final List<String> acls = new ArrayList<>();

  BindLayout(Random random) {
    super(random);
  }

  @Override
  List<String> foreignKeywords() {
    return List.of("check-names", "zone-statistics");
  }

  @Override
  String write(List<Intent> zones) {
    List<String> parts = new ArrayList<>();
    String defaults = either("", "allow-transfer { any ; } ; allow-query { none ; } ;");
    parts.add("options { directory \"FOLDER\" ; notify explicit ; %s } ;".formatted(defaults));
    Intent.KEYS.forEach(
        key ->
            parts.add(
                "key %s { secret \"SECRET\" ; algorithm hmac-sha256 ; } ;".formatted(quoted(key))));
    List<String> statements = zones.stream().map(zone -> zone(zone, !defaults.isEmpty())).toList();
    if (random.nextBoolean()) {
      parts.addAll(statements);
    } else {
      String shared =
          zones.stream()
              .map(zone -> "zone %s { in-view inside ; } ;".formatted(zone.name()))
              .collect(joining(" "));
      String all = String.join(" ", statements);
      parts.add(
          "view inside { match-clients { %s ; } ; %s } ; view outside { %s } ;"
              .formatted(either("localnets", "10.0.0.0/29", "key k1"), all, either(all, shared)));
    }
    StringBuilder text = new StringBuilder();
    for (String word :
        (String.join(" ", acls) + " " + String.join(" ", shuffled(parts))).split(" +", -1)) {
      text.append(
              word.matches("allow-.*|key|zone|any")
                  ? either(word, word.toUpperCase(Locale.ROOT))
                  : word)
          .append(either(" ", " ", "\n\t", "\r\n", " /* any; }; */ ", " # any;\n", " // \"\n"));
    }
    return text.toString();
  }

  private String zone(Intent zone, boolean overridesDefaults) {
    List<String> settings = new ArrayList<>();
    settings.add("type " + either("master", "primary"));
    settings.add("file \"%s.zone\"".formatted(zone.name()));
    settings.add(either("check-names ignore", "zone-statistics yes"));
    settings.add(
        zone.notified().stream()
            .map(host -> Intent.address(host) + " ;")
            .collect(joining(" ", "also-notify { ", " }")));
    if (overridesDefaults || !zone.transfer().isEmpty()) {
      settings.add("allow-transfer " + list(zone.transfer()));
    }
    if (overridesDefaults || !zone.query().isEmpty()) {
      settings.add("allow-query " + (zone.query().isEmpty() ? "{ any ; }" : list(zone.query())));
    }
    return "zone %s %s { %s ; } ;"
        .formatted(quoted(zone.name()), either("", "IN"), String.join(" ; ", shuffled(settings)));
  }

  private String list(List<Intent.Rule> rules) {
    String list =
        rules.stream().map(this::element).collect(joining(" ", "{ ", either(" }", " none ; }")));
    if (random.nextBoolean()) {
      return list;
    }
    String name = "list" + acls.size();
    acls.add("acl %s %s ;".formatted(quoted(name), list));
    return "{ %s ; }".formatted(quoted(name));
  }

  private String element(Intent.Rule rule) {
    String network = rule.network().replace("/", either("/", " / "));
    if (!rule.key().isEmpty()) {
      return "{ ! { ! %s ; any ; } ; key %s ; } ;".formatted(network, quoted(rule.key()));
    }
    return (rule.allows() ? "" : either("!", "! "))
        + either(network, "{ " + network + " ; }")
        + " ;";
  }
}
