package org.zoneferry.config.migrate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes maps, lists, strings, numbers and booleans as YAML that is pleasant to edit. */
final class Yaml {
  /** A value that Java has no object for. */
  enum Literal {
    NULL
  }

  private static final int LINE_WIDTH = 100;
  private static final Pattern PLAIN =
      Pattern.compile("(?!(?i:null|true|false|yes|no|on|off)$)[A-Za-z/][\\w./-]*");

  private final StringBuilder out = new StringBuilder();

  /** A modifiable map that keeps its order, from keys and values in turn. */
  static Map<String, Object> map(Object... keysAndValues) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      map.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return map;
  }

  void comment(String text) {
    out.append("# ").append(escape(text)).append('\n');
  }

  void heading(String key) {
    out.append('\n').append(key).append(":\n");
  }

  void entry(String key, Object value) {
    lines(Map.of(key, value)).forEach(line -> out.append(line).append('\n'));
  }

  void block(String key, Map<String, Object> entries) {
    heading(key);
    lines(entries).forEach(line -> out.append("  ").append(line).append('\n'));
  }

  /** Writes an item of a list, commented out if there is an objection to it. */
  void item(Map<String, Object> entries, List<String> objections) {
    objections.forEach(objection -> out.append("  ## ").append(escape(objection)).append('\n'));
    String marker = "- ";
    for (String line : lines(entries)) {
      out.append(objections.isEmpty() ? "  " : "  # ").append(marker).append(line).append('\n');
      marker = "  ";
    }
  }

  @Override
  public String toString() {
    return out.toString();
  }

  private static List<String> lines(Map<?, ?> entries) {
    List<String> lines = new ArrayList<>();
    entries.forEach(
        (key, value) -> {
          String oneLine = flow(key) + ": " + flow(value);
          if (oneLine.length() > LINE_WIDTH && value instanceof List<?> items) {
            lines.add(flow(key) + ":");
            items.forEach(item -> lines.add("  - " + flow(item)));
          } else if (oneLine.length() > LINE_WIDTH && value instanceof Map<?, ?> nested) {
            lines.add(flow(key) + ":");
            lines(nested).forEach(line -> lines.add("  " + line));
          } else {
            lines.add(oneLine);
          }
        });
    return lines;
  }

  static String flow(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> flow(entry.getKey()) + ": " + flow(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    } else if (value instanceof List<?> list) {
      return list.stream().map(Yaml::flow).collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof String text && !PLAIN.matcher(text).matches()) {
      return '"' + escape(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }
    return value.toString();
  }

  private static String escape(String text) {
    return text.codePoints()
        .mapToObj(c -> c >= ' ' && c <= '~' ? Character.toString(c) : "\\U%08x".formatted(c))
        .collect(Collectors.joining());
  }
}
