package org.zoneferry.config.migrate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The sections of a knot.conf, and the items in them, which start with an id or a domain. */
final class KnotSections {
  private final List<Directive> sections = new ArrayList<>();
  private final Map<String, Map<String, Directive>> items = new HashMap<>();

  KnotSections(List<Directive> lines) throws ImportException {
    String section = "";
    List<Directive> current = new ArrayList<>();
    for (Directive line : lines) {
      if (line.values().isEmpty()) {
        section = line.keyword();
        current = new ArrayList<>();
        sections.add(new Directive(line.file(), line.line(), line.words(), current));
      } else if (line.keyword().equals("id") || line.keyword().equals("domain")) {
        String id = section.equals("zone") ? line.value().toLowerCase(Locale.ROOT) : line.value();
        current = new ArrayList<>();
        Directive item = new Directive(line.file(), line.line(), line.words(), current);
        if (items.computeIfAbsent(section, unused -> new LinkedHashMap<>()).put(id, item) != null) {
          throw new ImportException(
              line.file(), line.line(), "this " + section + " is defined twice");
        }
      } else {
        current.add(line);
      }
    }
  }

  /** The settings of a section without items. */
  Scope settings(String section) {
    return Scope.of(
        Scope.of(sections).all(section).stream().flatMap(one -> one.block().stream()).toList());
  }

  List<Directive> items(String section) {
    return List.copyOf(items.getOrDefault(section, Map.of()).values());
  }

  Optional<Directive> find(String section, String id) {
    return Optional.ofNullable(items.getOrDefault(section, Map.of()).get(id)).map(Directive::take);
  }

  /** Guessing at a missing item could drop a rule that denies, so it is an error. */
  Directive item(String section, String id, Directive reference) throws ImportException {
    return find(section, id)
        .orElseThrow(
            () ->
                new ImportException(
                    reference.file(), reference.line(), "this names no defined " + section));
  }

  /** Reports other sections as a whole, and what was not taken from the {@code converted} ones. */
  void leftovers(Notes notes, String... converted) {
    for (Directive section : Scope.of(sections).all(converted)) {
      notes.leftovers(section.block());
    }
    notes.leftovers(sections);
    for (String section : converted) {
      for (Directive item : items(section)) {
        if (item.isTaken()) {
          item.block().stream()
              .filter(line -> line.keyword().equals("comment"))
              .forEach(Directive::take);
          notes.leftovers(item.block());
        } else {
          notes.add(item, section + " " + item.value() + ": no zone uses it");
        }
      }
    }
  }
}
