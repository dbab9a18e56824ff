package org.zoneferry.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/** Reads the {@code catalog} key of a zone. */
record CatalogReader(ProfileReader profiles, SettingsPool pool, Profile defaults) {
  /** Looks ahead without reporting, since a zone may name a producer that comes after it. */
  static boolean isProducer(Setting.Mapping zone) {
    Setting catalog = zone.get("catalog");
    Setting role = catalog instanceof Setting.Mapping mapping ? mapping.get("role") : catalog;
    return role instanceof Setting.Scalar scalar && scalar.text().equalsIgnoreCase("producer");
  }

  /** Returns null unless the zone is a consumer. */
  @Nullable CatalogConsumer read(SettingGroup zone, Profile own) {
    if (!zone.has("catalog")) {
      return null;
    }
    Setting node = zone.at("catalog");
    SettingGroup catalog =
        SettingGroup.of(
            "catalog",
            node instanceof Setting.Mapping ? node : longForm(node),
            Keys.CATALOG,
            zone.problems());
    String role = catalog.require("role", value -> Values.oneOf(value, "producer", "consumer"));
    if ("producer".equals(role) && catalog.node().entries().size() > 1) {
      zone.error("catalog", "a producer takes no settings besides its role");
    }
    return "consumer".equals(role) ? consumer(catalog, defaults.with(own.contacts())) : null;
  }

  private static Setting longForm(Setting role) {
    Setting.Scalar key = new Setting.Scalar(role.file(), role.line(), "role", false);
    return new Setting.Mapping(role.file(), role.line(), List.of(new Setting.Entry(key, role)));
  }

  private CatalogConsumer consumer(SettingGroup catalog, Profile inherited) {
    Problems problems = catalog.problems();
    SettingGroup section = catalog.section("members", Keys.TEMPLATE);
    Profile members = profiles.read(section, inherited);
    Map<String, CatalogConsumer.Template> groups = new HashMap<>();
    for (Setting.Entry entry : catalog.entries("groups")) {
      String name = problems.attempt("groups", entry.key(), ProfileReader::group);
      SettingGroup group = SettingGroup.of("a group", entry.value(), Keys.TEMPLATE, problems);
      CatalogConsumer.Template template = template(group, profiles.read(group, members));
      if (name != null && groups.put(name, template) != null) {
        problems.error(entry.key(), "the group " + Wording.quote(name) + " is defined twice");
      }
    }
    return new CatalogConsumer(
        template(section, members),
        Map.copyOf(groups),
        catalog.list("allow-names", Values::zoneName, List.of(Name.ROOT)),
        catalog.get("max-members", Values::positive, CatalogConsumer.DEFAULT_MAX_MEMBERS));
  }

  private CatalogConsumer.Template template(SettingGroup section, Profile profile) {
    if (profile.contacts().primaries().isEmpty() && section.items("primaries").isEmpty()) {
      section.error("primaries", "the members of this catalog zone need primaries");
    }
    ZoneConfigReader.refuseGenerate(section, profile);
    return new CatalogConsumer.Template(pool.primaries(profile), pool.settings(profile, false));
  }
}
