package org.zoneferry.config;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Settings as plain maps, lists and texts, to be shown or stored. */
final class SettingValues {
  static final String HIDDEN = "(hidden)";

  /** A URL may carry a password or a token. */
  private static final List<String> SECRET_KEYS = List.of("secret", "url");

  private SettingValues() {}

  /** A setting with its secrets hidden, and with numbers and truth values as such. */
  static @Nullable Object shown(Setting setting) {
    if (setting instanceof Setting.Mapping mapping) {
      Map<String, @Nullable Object> values = new LinkedHashMap<>();
      for (Setting.Entry entry : mapping.entries()) {
        String key = entry.key().text();
        values.put(key, SECRET_KEYS.contains(key) ? HIDDEN : shown(entry.value()));
      }
      return values;
    }
    if (setting instanceof Setting.Sequence sequence) {
      List<@Nullable Object> values = new ArrayList<>();
      sequence.items().forEach(item -> values.add(shown(item)));
      return values;
    }
    String text = ((Setting.Scalar) setting).text();
    if (text.equals("true") || text.equals("false")) {
      return Boolean.valueOf(text);
    }
    return setting.isNull() ? null : text.matches("0|[1-9]\\d{0,14}") ? Long.valueOf(text) : text;
  }

  /** One line of JSON that reads back as the same setting. */
  static String json(Setting setting) {
    if (setting instanceof Setting.Mapping mapping) {
      StringJoiner text = new StringJoiner(", ", "{", "}");
      mapping.entries().forEach(entry -> text.add(json(entry.key()) + ": " + json(entry.value())));
      return text.toString();
    }
    if (setting instanceof Setting.Sequence sequence) {
      StringJoiner text = new StringJoiner(", ", "[", "]");
      sequence.items().forEach(item -> text.add(json(item)));
      return text.toString();
    }
    StringBuilder text = new StringBuilder("\"");
    JsonStringEncoder.getInstance().quoteAsString(((Setting.Scalar) setting).text(), text);
    return setting.isNull() ? "null" : text + "\"";
  }
}
