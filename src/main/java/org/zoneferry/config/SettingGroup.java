package org.zoneferry.config;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A mapping of known keys. A bad value is noted as a problem and read as if it were absent, so that
 * reading goes on to find the other problems.
 */
record SettingGroup(Setting.Mapping node, Problems problems) {
  /** Reads a node as a section, and reports its unknown and repeated keys. */
  static SettingGroup of(String name, Setting node, List<String> known, Problems problems) {
    SettingGroup section = unchecked(name, node, problems);
    Setting.@Nullable Scalar[] seen = new Setting.Scalar[known.size()];
    for (Setting.Entry entry : section.node.entries()) {
      Setting.Scalar key = entry.key();
      int index = known.indexOf(key.text());
      if (index < 0) {
        problems.error(key, unknown(name, key.text(), known));
      } else if (seen[index] != null) {
        problems.error(key, key.text() + " is already set on line " + seen[index].line());
      } else {
        seen[index] = key;
      }
    }
    return section;
  }

  static SettingGroup unchecked(String name, Setting node, Problems problems) {
    if (node instanceof Setting.Mapping mapping) {
      return new SettingGroup(mapping, problems);
    }
    if (!node.isNull()) {
      problems.error(node, name + " must be a mapping of \"key: value\" pairs");
    }
    return new SettingGroup(new Setting.Mapping(node.file(), node.line(), List.of()), problems);
  }

  private static String unknown(String name, String key, List<String> known) {
    // A slip of the pen such as {secret:abc} turns a value into part of the key.
    String word = key.split("[: ]", 2)[0];
    String shown = Wording.mayBeSecret(word) ? "" : " " + Wording.quote(word);
    String advice =
        known.contains(word)
            ? "put a colon and a space after it"
            : ForeignKeys.advice(word, known)
                .orElseGet(
                    () ->
                        "the nearest known key is \""
                            + Wording.nearest(word, known).orElseThrow()
                            + "\"");
    return "unknown key" + shown + " in " + name + "; " + advice;
  }

  boolean has(String key) {
    return node.get(key) != null;
  }

  /** The value of a key, or the section itself: the best place to report on that key. */
  Setting at(String key) {
    Setting value = node.get(key);
    return value == null ? node : value;
  }

  void error(String key, String cause) {
    problems.error(at(key), cause);
  }

  <T> T get(String key, Function<Setting, @Nullable T> parser, T fallback) {
    T value = find(key, parser);
    return value == null ? fallback : value;
  }

  <T> @Nullable T find(String key, Function<Setting, @Nullable T> parser) {
    Setting value = node.get(key);
    return value == null ? null : problems.attempt(key, value, parser);
  }

  <T> @Nullable T require(String key, Function<Setting, @Nullable T> parser) {
    if (!has(key)) {
      error(key, key + " is missing");
    }
    return find(key, parser);
  }

  /** Reads an optional setting that an empty value turns off again. */
  <T> @Nullable T override(
      String key, Function<Setting, @Nullable T> parser, @Nullable T inherited) {
    if (!has(key)) {
      return inherited;
    }
    return at(key).isNull() ? null : find(key, parser);
  }

  <T> List<T> list(String key, Function<Setting, @Nullable T> parser, List<T> fallback) {
    if (!has(key)) {
      return fallback;
    }
    List<T> values = new ArrayList<>();
    for (Setting item : items(key)) {
      T value = problems.attempt(key, item, parser);
      if (value != null) {
        values.add(value);
      }
    }
    return List.copyOf(values);
  }

  List<Setting> items(String key) {
    return has(key) ? Values.items(at(key)) : List.of();
  }

  SettingGroup section(String key, List<String> known) {
    return of(key, valueOrNull(key), known, problems);
  }

  /** The entries of a mapping whose keys the operator chooses. */
  List<Setting.Entry> entries(String key) {
    return unchecked(key, valueOrNull(key), problems).node.entries();
  }

  private Setting valueOrNull(String key) {
    return has(key) ? at(key) : new Setting.Scalar(node.file(), node.line(), "", true);
  }
}
