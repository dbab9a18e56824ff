package org.zoneferry.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Collects what is wrong with a configuration, so that one run reports all of it. */
final class Problems {
  private record Problem(Path file, int line, String cause) {}

  private final List<Problem> errors = new ArrayList<>();
  private final List<Problem> warnings = new ArrayList<>();

  static ConfigException fatal(Path file, int line, String cause) {
    return new ConfigException(describe(List.of(new Problem(file, line, cause))));
  }

  void error(Setting at, String cause) {
    error(at.file(), at.line(), cause);
  }

  void error(Path file, int line, String cause) {
    errors.add(new Problem(file, line, cause));
  }

  void warn(Setting at, String cause) {
    warnings.add(new Problem(at.file(), at.line(), cause));
  }

  /** Runs a parser; if it throws {@link IllegalArgumentException}, notes why and returns null. */
  <T> @Nullable T attempt(String setting, Setting node, Function<Setting, @Nullable T> parser) {
    try {
      return parser.apply(node);
    } catch (IllegalArgumentException e) {
      error(node, setting + ": " + e.getMessage());
      return null;
    }
  }

  int errorCount() {
    return errors.size();
  }

  List<String> warnings() {
    return describe(warnings);
  }

  void throwIfAny() throws ConfigException {
    if (!errors.isEmpty()) {
      throw new ConfigException(describe(errors));
    }
  }

  private static List<String> describe(List<Problem> problems) {
    List<Problem> sorted = new ArrayList<>(problems);
    if (sorted.size() > 1) {
      sorted.sort(Comparator.comparing(Problem::file).thenComparingInt(Problem::line));
    }
    Set<String> lines = new LinkedHashSet<>();
    for (Problem problem : sorted) {
      lines.add(problem.file + (problem.line > 0 ? ":" + problem.line : "") + ": " + problem.cause);
    }
    return List.copyOf(lines);
  }
}
