package org.zoneferry.config;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one instance of each value. A lone value is never hashed, because the JVM links a record's
 * {@code hashCode} on first use, and that shows in the start-up time.
 */
final class Interner<T> {
  private final Map<T, T> values = new HashMap<>();
  private @Nullable T first;

  T intern(T value) {
    if (first == null) {
      first = value;
      return value;
    }
    if (values.isEmpty()) {
      values.put(first, first);
    }
    T known = values.putIfAbsent(value, value);
    return known == null ? value : known;
  }
}
