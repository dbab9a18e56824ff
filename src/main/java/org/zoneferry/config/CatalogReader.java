package org.zoneferry.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/** Reads the {@code catalog} key of a zone. */
record CatalogReader(ProfileReader profiles, SettingsPool pool, Profile defaults) {
  /** Looks ahead without reporting, since a zone may name a producer that comes after it. */
  static boolean isProducer(Node.Mapping zone) {
    Node catalog = zone.get("catalog");
    Node role = catalog instanceof Node.Mapping mapping ? mapping.get("role") : catalog;
    return role instanceof Node.Scalar scalar && scalar.text().equalsIgnoreCase("producer");
  }

  /** Returns null unless the zone is a consumer. */
  @Nullable CatalogConsumer read(Section zone, Profile own) {
    if (!zone.has("catalog")) {
      return null;
    }
    Node node = zone.at("catalog");
    Section catalog =
        Section.of(
            "catalog",
            node instanceof Node.Mapping ? node : longForm(node),
            Keys.CATALOG,
            zone.problems());
    String role = catalog.require("role", value -> Values.oneOf(value, "producer", "consumer"));
    if ("producer".equals(role) && catalog.node().entries().size() > 1) {
      zone.error("catalog", "a producer takes no settings besides its role");
    }
    return "consumer".equals(role) ? consumer(catalog, defaults.with(own.contacts())) : null;
  }

  private static Node longForm(Node role) {
    Node.Scalar key = new Node.Scalar(role.file(), role.line(), "role", false);
    return new Node.Mapping(role.file(), role.line(), List.of(new Node.Entry(key, role)));
  }

  private CatalogConsumer consumer(Section catalog, Profile inherited) {
    Problems problems = catalog.problems();
    Section section = catalog.section("members", Keys.TEMPLATE);
    Profile members = profiles.read(section, inherited);
    Map<String, CatalogConsumer.Template> groups = new HashMap<>();
    for (Node.Entry entry : catalog.entries("groups")) {
      String name = problems.attempt("groups", entry.key(), ProfileReader::group);
      Section group = Section.of("a group", entry.value(), Keys.TEMPLATE, problems);
      CatalogConsumer.Template template = template(group, profiles.read(group, members));
      if (name != null && groups.put(name, template) != null) {
        problems.error(entry.key(), "the group " + Wording.quote(name) + " is defined twice");
      }
    }
    return new CatalogConsumer(
        template(section, members),
        Map.copyOf(groups),
        catalog.list("allow-names", Values::name, List.of(Name.ROOT)),
        catalog.get("max-members", Values::positive, CatalogConsumer.DEFAULT_MAX_MEMBERS));
  }

  private CatalogConsumer.Template template(Section section, Profile profile) {
    if (profile.contacts().primaries().isEmpty() && section.items("primaries").isEmpty()) {
      section.error("primaries", "the members of this catalog zone need primaries");
    }
    ZoneReader.refuseGenerate(section, profile);
    return new CatalogConsumer.Template(pool.primaries(profile), pool.settings(profile, false));
  }
}
