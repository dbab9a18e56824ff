package org.zoneferry.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A zone as a command describes it.
 *
 * @param key the TSIG key for all of the primaries
 * @param settings each {@code KEY=VALUE}, where the key may be dotted and the value may be YAML
 */
public record ZoneRequest(
    String name,
    List<String> primaries,
    @Nullable String key,
    @Nullable String file,
    List<String> settings) {
  private static final Path NOWHERE = Path.of("");

  /** The entry of {@code zones} that says the same, as one line of JSON. It is not checked yet. */
  String toEntry() throws ConfigException {
    List<Map.Entry<String, Setting>> pairs = new ArrayList<>();
    pairs.add(Map.entry("name", text(name)));
    if (file != null) {
      pairs.add(Map.entry("file", text(file)));
    }
    if (!primaries.isEmpty()) {
      List<Setting> peers = primaries.stream().map(this::peer).toList();
      pairs.add(Map.entry("primaries", new Setting.Sequence(NOWHERE, 1, peers)));
    } else if (key != null) {
      throw refusal("a key is for the primaries given with it, and there are none");
    }
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      if (parts.length < 2) {
        throw refusal("write a setting as KEY=VALUE, such as notify=192.0.2.7");
      }
      pairs.add(Map.entry(parts[0].strip(), value(parts[1].strip())));
    }
    return SettingValues.json(nest(pairs, 0));
  }

  private Setting peer(String address) {
    return key == null
        ? text(address)
        : new Setting.Mapping(
            NOWHERE,
            1,
            List.of(
                new Setting.Entry(text("address"), text(address)),
                new Setting.Entry(text("key"), text(key))));
  }

  /** An IPv6 address with a port starts like a list, but is none. */
  private static Setting value(String text) throws ConfigException {
    if (text.startsWith("{") || (text.startsWith("[") && !text.matches("\\[[\\w:.%]+]:\\d+"))) {
      try {
        return YamlTree.parse(NOWHERE, text);
      } catch (ConfigException e) {
        throw AddedZone.withoutPlaces(e, NOWHERE);
      }
    }
    return new Setting.Scalar(NOWHERE, 1, text, text.isEmpty() || text.equals("null"));
  }

  private static Setting nest(List<Map.Entry<String, Setting>> pairs, int depth) {
    List<Setting.Entry> entries = new ArrayList<>();
    Map<String, List<Map.Entry<String, Setting>>> sections = new LinkedHashMap<>();
    for (Map.Entry<String, Setting> pair : pairs) {
      String[] path = pair.getKey().split("\\.", 2);
      if (path.length == 1 || depth == Setting.MAX_DEPTH / 2) {
        entries.add(new Setting.Entry(text(pair.getKey()), pair.getValue()));
      } else {
        sections
            .computeIfAbsent(path[0], first -> new ArrayList<>())
            .add(Map.entry(path[1], pair.getValue()));
      }
    }
    sections.forEach(
        (section, inner) -> entries.add(new Setting.Entry(text(section), nest(inner, depth + 1))));
    return new Setting.Mapping(NOWHERE, 1, entries);
  }

  private static Setting.Scalar text(String text) {
    return new Setting.Scalar(NOWHERE, 1, text, false);
  }

  private static ConfigException refusal(String cause) {
    return new ConfigException(List.of(cause));
  }
}
