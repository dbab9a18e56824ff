package org.zoneferry.config;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part of a YAML or JSON document. Scalars stay text until a setting gives them a type. */
sealed interface Setting {
  int MAX_DEPTH = 32;

  Path file();

  int line();

  /** Whether no value was given, as in {@code notify:} or {@code notify: null}. */
  default boolean isNull() {
    return false;
  }

  /** Appends a text that is equal for equal content, wherever that content stands. */
  void fingerprint(StringBuilder out);

  record Scalar(Path file, int line, String text, boolean isNull) implements Setting {
    @Override
    public void fingerprint(StringBuilder out) {
      out.append(text.length()).append(isNull ? '~' : '"').append(text);
    }
  }

  record Sequence(Path file, int line, List<Setting> items) implements Setting {
    @Override
    public void fingerprint(StringBuilder out) {
      out.append('[');
      for (Setting item : items) {
        item.fingerprint(out);
      }
      out.append(']');
    }
  }

  record Mapping(Path file, int line, List<Entry> entries) implements Setting {
    @Nullable Setting get(String key) {
      for (Entry entry : entries) {
        if (entry.key.text.equals(key)) {
          return entry.value;
        }
      }
      return null;
    }

    @Override
    public void fingerprint(StringBuilder out) {
      out.append('{');
      for (Entry entry : entries) {
        entry.key.fingerprint(out);
        entry.value.fingerprint(out);
      }
      out.append('}');
    }
  }

  record Entry(Scalar key, Setting value) {}
}
