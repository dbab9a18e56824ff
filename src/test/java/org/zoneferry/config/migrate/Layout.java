package org.zoneferry.config.migrate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Writes zones in one server's syntax, in any of the ways that it accepts. */
abstract class Layout {
  final Random random;

  Layout(Random random) {
    this.random = random;
  }

  abstract String write(List<Intent> zones);

  /** Settings that Zoneferry has no use for, which the text may hold. */
  abstract List<String> foreignKeywords();

  String either(String... ways) {
    return ways[random.nextInt(ways.length)];
  }

  String quoted(String value) {
    return either(value, '"' + value + '"');
  }

  List<String> shuffled(List<String> parts) {
    List<String> copy = new ArrayList<>(parts);
    Collections.shuffle(copy, random);
    return copy;
  }
}
