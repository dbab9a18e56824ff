package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** A statement of another server's configuration. Those that nothing took are reported. */
final class Directive {
  private final Path file;
  private final int line;
  private final List<String> words;
  private final List<Directive> block;
  private boolean taken;

  Directive(Path file, int line, List<String> words, List<Directive> block) {
    this.file = file;
    this.line = line;
    this.words = words;
    this.block = block;
  }

  Path file() {
    return file;
  }

  int line() {
    return line;
  }

  List<String> words() {
    return words;
  }

  List<Directive> block() {
    return block;
  }

  String keyword() {
    return word(0).toLowerCase(Locale.ROOT);
  }

  /** The word at an index, where the keyword is 0, or an empty string. */
  String word(int index) {
    return index < words.size() ? words.get(index) : "";
  }

  String value() {
    return word(1);
  }

  List<String> values() {
    return words.subList(Math.min(1, words.size()), words.size());
  }

  /**
   * The word after a marker, as the 53 of {@code listen-on port 53}. BIND ignores the marker's
   * case.
   */
  Optional<String> after(String marker) {
    for (int i = 1; i < words.size(); i++) {
      if (word(i).equalsIgnoreCase(marker)) {
        return Optional.of(word(i + 1));
      }
    }
    return Optional.empty();
  }

  boolean isOn() {
    return Set.of("yes", "on", "true", "1").contains(value().toLowerCase(Locale.ROOT));
  }

  /** Not the opposite of {@link #isOn}: to Knot, an empty value is on. */
  boolean isOff() {
    return Set.of("no", "off", "false", "0").contains(value().toLowerCase(Locale.ROOT));
  }

  Directive take() {
    taken = true;
    return this;
  }

  boolean isTaken() {
    return taken;
  }
}
