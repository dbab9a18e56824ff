package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Converts a knot.conf. */
final class KnotImport {
  private static final String USUAL_STORAGE = "/var/lib/knot";
  private static final String QUERY_ACL = "mod-queryacl";
  private static final Pattern FORMATTER =
      Pattern.compile("%(?:[s%]|([cl])\\[(\\d{1,3})(?:-(\\d{1,3}))?\\])");

  private final KnotSections sections;
  private final Draft draft;
  private final Scope server;
  private final Scope defaultTemplate;
  private final KnotAccess access;

  KnotImport(KnotSections sections, Draft draft) {
    this.sections = sections;
    this.draft = draft;
    server = sections.settings("server");
    defaultTemplate =
        Scope.of(sections.find("template", "default").map(Directive::block).orElse(List.of()));
    access = new KnotAccess(sections, server.isOn("automatic-acl", false), draft.notes());
  }

  void run() throws ImportException {
    for (Directive listen : server.all("listen")) {
      for (String address : listen.values()) {
        String[] parts = address.split("@", 2);
        draft.listen(listen, parts[0], parts.length > 1 ? parts[1] : "53");
      }
    }
    draft.identity("id", server.find("identity"));
    draft.identity("version", server.find("version"));
    server.find("nsid").ifPresent(this::nsid);
    for (Directive key : sections.items("key")) {
      Scope body = Scope.of(key.take().block());
      draft.key(
          key,
          key.value(),
          body.value("algorithm").orElse("hmac-sha256"),
          body.value("secret").orElse(""));
    }
    for (Directive zone : sections.items("zone")) {
      // A named template replaces the default one.
      Optional<Directive> named = Scope.of(zone.take().block()).find("template");
      Scope template =
          named.isEmpty() ? defaultTemplate : template(named.get().value(), named.get());
      zone(zone, template.inner(zone.block()));
    }
    sections.leftovers(
        draft.notes(),
        "server",
        "key",
        "remote",
        "remotes",
        "acl",
        "template",
        "policy",
        "zone",
        QUERY_ACL);
  }

  private void nsid(Directive nsid) {
    if (nsid.value().startsWith("0x")) {
      draft.notes().add(nsid, "nsid: only text can be carried over");
    } else {
      draft.nsid(nsid, nsid.value());
    }
  }

  private Scope template(String id, Directive reference) throws ImportException {
    return Scope.of(sections.item("template", id, reference).block());
  }

  private void zone(Directive item, Scope scope) throws ImportException {
    ZoneDraft zone = draft.zone(item, item.value());
    String role = scope.value("catalog-role").orElse("none");
    Path file =
        draft
            .origin()
            .resolveSibling(scope.value("storage").orElse(USUAL_STORAGE))
            .resolve(
                fillIn(
                    scope.value("file").filter(name -> !name.isEmpty()).orElse("%s.zone"),
                    zone.name()));
    Optional<Directive> load = scope.find("zonefile-load");
    if (role.equals("generate")) {
      zone.produce();
    } else if (scope.values("master").stream().allMatch(String::isEmpty)) {
      zone.file(file);
      load.ifPresent(given -> load(zone, given));
    }
    settings(zone.settings(), item, scope, !role.equals("generate"));
    if (!role.equals("generate")) {
      updates(zone.settings(), scope, Optional.of(zone.name()));
    }
    modules(zone, zone.settings(), scope);
    if (role.equals("interpret")) {
      consume(zone, item, scope);
    } else if (role.equals("member")) {
      zone.join(scope.value("catalog-zone").orElse(""), scope.value("catalog-group"));
    }
  }

  private static void load(ZoneDraft zone, Directive load) {
    if (load.value().equals("none")) {
      zone.withhold(
          load,
          "its records are only in Knot's journal; write them to the file with knotc zone-flush");
    } else if (load.value().equals("difference-no-serial")) {
      zone.settings().set("serial", "auto");
    }
  }

  private void settings(SettingsDraft settings, Directive at, Scope scope, boolean mayFollow)
      throws ImportException {
    List<Directive> masters = mayFollow ? scope.all("master") : List.of();
    List<Target> primaries = access.targets(masters);
    settings.peers("primaries", primaries);
    settings.peers("notify", access.targets(scope.all("notify")));
    settings.allowTransfer(at, access.allowed(scope, "transfer", scope.all("notify")), false);
    if (!masters.isEmpty()) {
      settings.allowNotify(at, access.allowed(scope, "notify", masters), primaries);
    }
    settings.timers(scope, timer -> timer.replaceFirst("(min|max)-(.*)", "$2-$1-interval"));
    if (scope.isOn("zonemd-verify", false)) {
      settings.set("zonemd", "require");
    }
    if (settings.has("file") && !settings.has("zonemd")) {
      scope
          .value("zonemd-generate")
          .filter(kind -> kind.startsWith("zonemd-"))
          .ifPresent(kind -> settings.set("zonemd", "generate"));
    }
    new SigningPolicies(draft.notes()).fromKnot(settings, scope, sections, draft.origin());
    if (scope.isOn("dnssec-validation", false)) {
      settings.set("guard", Map.of("dnssec", true));
    }
  }

  private void updates(SettingsDraft settings, Scope scope, Optional<String> zone)
      throws ImportException {
    Optional<Directive> target = scope.find("ddns-master");
    if (target.isPresent() && settings.has("primaries")) {
      draft
          .notes()
          .add(
              target.get(),
              "ddns-master: updates can only be forwarded to the zone's primaries, so none are allowed");
    } else {
      settings.allowUpdate(access.updaters(scope, zone));
    }
  }

  /** The first template is for members without a group; each is also a group of its own name. */
  private void consume(ZoneDraft zone, Directive item, Scope scope) throws ImportException {
    Map<String, SettingsDraft> groups = new LinkedHashMap<>();
    for (String id : scope.values("catalog-template")) {
      Scope template = template(id, item);
      SettingsDraft settings = new SettingsDraft(draft);
      settings(settings, item, template, true);
      updates(settings, template, Optional.empty());
      modules(zone, settings, template);
      groups.put(id, settings);
    }
    SettingsDraft members =
        groups.values().stream().findFirst().orElseGet(() -> new SettingsDraft(draft));
    groups.values().remove(members);
    zone.consume(members, groups);
  }

  /** A query has to pass every instance of mod-queryacl. */
  private void modules(ZoneDraft zone, SettingsDraft settings, Scope scope) throws ImportException {
    Clients allowed = Clients.EVERYONE;
    Directive place = zone.place();
    for (Directive line :
        Stream.concat(scope.all("module").stream(), defaultTemplate.all("global-module").stream())
            .toList()) {
      for (String module : line.values()) {
        if (module.startsWith(QUERY_ACL)) {
          Directive rule =
              sections.item(QUERY_ACL, module.substring(module.indexOf('/') + 1), line);
          allowed = allowed.and(access.clients(rule, false));
          place = line;
          if (Scope.of(rule.block()).find("interface").isPresent()) {
            zone.withhold(line, QUERY_ACL + " " + ZoneDraft.BY_LISTENER);
          }
        } else {
          draft.notes().add(line, line.keyword() + ": Zoneferry has no modules");
        }
      }
    }
    settings.allowQuery(place, allowed);
  }

  /**
   * Characters count from the left, final dot included; labels count from the right. A slash in the
   * name (RFC 2317) becomes an underscore.
   */
  private static String fillIn(String template, String zone) {
    String bare = zone.equals(".") ? "" : zone.replace('/', '_');
    String dotted = bare + ".";
    List<String> labels = List.of(bare.split("\\.", -1));
    return FORMATTER
        .matcher(template)
        .replaceAll(
            found -> {
              if (found.group(1) == null) {
                return found.group().equals("%s") ? Matcher.quoteReplacement(bare) : "%";
              }
              int from = Integer.parseInt(found.group(2));
              int end =
                  Math.min(
                      dotted.length(),
                      1 + (found.group(3) == null ? from : Integer.parseInt(found.group(3))));
              if (found.group(1).equals("l")) {
                return from < labels.size()
                    ? Matcher.quoteReplacement(labels.get(labels.size() - 1 - from))
                    : "";
              }
              return from < end ? Matcher.quoteReplacement(dotted.substring(from, end)) : "";
            });
  }
}
