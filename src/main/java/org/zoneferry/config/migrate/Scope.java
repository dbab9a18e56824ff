package org.zoneferry.config.migrate;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Layers of settings, innermost first. Looking a setting up takes it, in every layer. */
record Scope(List<List<Directive>> layers) {
  static Scope of(List<Directive> settings) {
    return new Scope(List.of(settings));
  }

  Scope inner(List<Directive> settings) {
    return new Scope(Stream.concat(Stream.of(settings), layers.stream()).toList());
  }

  /** The statements of the innermost layer that has any with one of these keywords. */
  List<Directive> all(String... keywords) {
    List<String> wanted = List.of(keywords);
    List<Directive> innermost = List.of();
    for (List<Directive> layer : layers) {
      List<Directive> found = layer.stream().filter(one -> wanted.contains(one.keyword())).toList();
      found.forEach(Directive::take);
      innermost = innermost.isEmpty() ? found : innermost;
    }
    return innermost;
  }

  Optional<Directive> find(String... keywords) {
    return all(keywords).stream().reduce((earlier, later) -> later);
  }

  Optional<String> value(String keyword) {
    return find(keyword).map(Directive::value);
  }

  List<String> values(String keyword) {
    return all(keyword).stream().flatMap(one -> one.values().stream()).toList();
  }

  /** For a switch that restricts, and so counts as on in doubt. */
  boolean mayBeOn(String keyword) {
    return find(keyword).filter(given -> !given.isOff()).isPresent();
  }

  boolean isOn(String keyword, boolean byDefault) {
    return find(keyword).map(Directive::isOn).orElse(byDefault);
  }
}
