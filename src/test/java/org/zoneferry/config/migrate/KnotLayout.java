package org.zoneferry.config.migrate;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Knot wants everything defined before it is used, so each zone's items come just above it. */
final class KnotLayout extends Layout {
  private final StringBuilder text = new StringBuilder();
  private String section = "";
  private String indent = "";
  private int items;

  KnotLayout(Random random) {
    super(random);
  }

  @Override
  List<String> foreignKeywords() {
    return List.of("semantic-checks", "pidfile");
  }

  @Override
  String write(List<Intent> zones) {
    text.append("server:\n  " + either("pidfile: ", "pidfile: x") + "\n  listen: ::1\n");
    for (String key : Intent.KEYS) {
      item("key", key, List.of(line("algorithm", "hmac-sha256"), line("secret", "SECRET")));
    }
    zones.forEach(this::zone);
    return text.toString();
  }

  private void zone(Intent zone) {
    List<String> settings = new ArrayList<>();
    settings.add(line("storage", "FOLDER"));
    settings.add(either("semantic-checks: off", "semantic-checks: on"));
    settings.add(list("acl", zone.transfer().stream().map(this::acl).toList()));
    settings.add(
        list(
            "notify",
            zone.notified().stream()
                .map(
                    host ->
                        item("remote", "r" + items, List.of(line("address", Intent.address(host)))))
                .toList()));
    if (!zone.query().isEmpty()) {
      String addresses = list("address", zone.query().stream().map(Intent.Rule::network).toList());
      settings.add(
          line("module", "mod-queryacl/" + item("mod-queryacl", "q" + items, List.of(addresses))));
    }
    if (random.nextBoolean()) {
      settings = List.of(line("template", item("template", "t" + items, settings)));
    }
    item("zone", zone.name(), settings);
  }

  private String acl(Intent.Rule rule) {
    return item(
        "acl",
        "a" + items,
        List.of(
            line("address", either(rule.network(), rule.range())),
            list("action", shuffled(List.of("transfer", "notify"))),
            rule.key().isEmpty() ? "" : line("key", rule.key()),
            rule.allows() ? either("", "deny: off") : either("deny: on", "deny: true", "deny:")));
  }

  private String item(String kind, String id, List<String> settings) {
    if (!section.equals(kind) || random.nextBoolean()) {
      section = kind;
      indent = " ".repeat(random.nextInt(5));
      text.append(kind + ":" + end());
    }
    text.append(indent + "- " + line(kind.equals("zone") ? "domain" : "id", id) + end());
    List<String> all = new ArrayList<>(settings);
    all.add(
        either("", "comment:", "comment: \"\"", "comment: zone:", "comment: \"deny: \\\"off\""));
    for (String lines : shuffled(all)) {
      lines.lines().forEach(line -> text.append(indent + "  " + line + end()));
    }
    items++;
    return id;
  }

  private String list(String keyword, List<String> values) {
    if (values.isEmpty() || random.nextBoolean()) {
      return String.join("\n", values.stream().map(value -> line(keyword, value)).toList());
    }
    String joined = String.join(either(",", " , "), values.stream().map(this::quoted).toList());
    return keyword + ": [" + either(joined, " " + joined + " ") + "]";
  }

  private String line(String keyword, String value) {
    return keyword + either(": ", " :   ") + quoted(value);
  }

  private String end() {
    return either("\n", "\n", "  \n\n", " # key: k2\n", "\n#acl:\n");
  }
}
