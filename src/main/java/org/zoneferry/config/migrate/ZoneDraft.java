package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.zoneferry.config.ZoneNames;

/** A zone being written. One that cannot be served as before is withheld: written as a comment. */
final class ZoneDraft {
  static final String BY_LISTENER =
      "restricts it to some of the addresses, and Zoneferry serves every zone on all";

  private final Notes notes;
  private final Directive at;
  private final String name;
  private final SettingsDraft settings;
  private final Set<String> withheld = new LinkedHashSet<>();
  private final Map<String, Object> membership = new LinkedHashMap<>();
  private boolean producer;

  ZoneDraft(Draft draft, Directive at, String name) {
    this.notes = draft.notes();
    this.at = at;
    this.name = Draft.canonical(name);
    this.settings = new SettingsDraft(draft);
    settings.set("name", this.name.isEmpty() ? name : this.name);
  }

  String name() {
    return name;
  }

  Directive place() {
    return at;
  }

  SettingsDraft settings() {
    return settings;
  }

  void file(Path path) {
    settings.set("file", path.normalize().toString());
  }

  void withhold(Directive cause, String why) {
    withheld.add(why);
    notes.add(cause, "zone " + (name.isEmpty() ? "" : name + " ") + "is commented out: " + why);
  }

  void produce() {
    producer = true;
    settings.set("catalog", "producer");
  }

  void consume(SettingsDraft members, Map<String, SettingsDraft> groups) {
    Map<String, Object> catalog =
        Yaml.map("role", "consumer", "members", members.toMapBelow(settings));
    Map<String, Object> templates = new LinkedHashMap<>();
    groups.forEach((group, template) -> templates.put(group, template.toMapBelow(members)));
    if (!templates.isEmpty()) {
      catalog.put("groups", templates);
    }
    settings.set("catalog", catalog);
    if (!members.has("primaries")
        || !groups.values().stream().allMatch(group -> group.has("primaries"))) {
      withhold(at, "the members of a catalog zone need primaries");
    }
  }

  void join(String catalog, Optional<String> group) {
    membership.put("member-of", Draft.canonical(catalog));
    group.filter(text -> !text.isBlank()).ifPresent(text -> membership.put("member-group", text));
  }

  /** Withholds the zone if it is incomplete, or if {@code names} already has it. */
  void settle(Set<String> names) {
    if (!hasValidName()) {
      withhold(at, "its name is not valid");
    } else if (!producer && !settings.has("file") && !settings.has("primaries")) {
      withhold(at, "it has no file and no usable primary");
    } else if (withheld.isEmpty() && !names.add(name)) {
      withhold(at, "it is defined twice");
    }
  }

  private boolean hasValidName() {
    try {
      ZoneNames.parseStrictly(name);
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  boolean isActiveProducer() {
    return producer && withheld.isEmpty();
  }

  void write(Yaml yaml, Set<String> producers) {
    Map<String, Object> zone = settings.toMap();
    if (membership.get("member-of") instanceof String catalog && !producers.contains(catalog)) {
      notes.add(at, "catalog-zone: that catalog zone is not produced by the new configuration");
    } else {
      zone.putAll(membership);
    }
    yaml.item(zone, List.copyOf(withheld));
  }
}
