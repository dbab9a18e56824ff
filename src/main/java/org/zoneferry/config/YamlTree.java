package org.zoneferry.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/** Reads YAML from the parser's events, so that {@code no} and {@code 1.5} stay text. */
final class YamlTree {
  private static final long MAX_VALUES = 50_000_000;
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  /** An anchored node, and how many values an alias to it stands for. */
  private record Anchor(Setting node, long values) {}

  private final Path file;
  private final Parser parser;
  private final Map<String, Anchor> anchors = new HashMap<>();
  private long values;
  private int line = 1;

  private YamlTree(Path file, String text) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE); // TextFile has bounded the size.
    this.file = file;
    this.parser = new ParserImpl(new StreamReader(text), options);
  }

  static Setting parse(Path file, String text) throws ConfigException {
    return text.indexOf('\t') < 0 ? parse(file, text, 1) : parseWithTabs(file, text);
  }

  private static Setting parse(Path file, String text, int tabWidth) throws ConfigException {
    YamlTree tree = new YamlTree(file, YamlText.clean(file, text, tabWidth));
    try {
      return tree.document();
    } catch (MarkedYAMLException e) {
      throw Problems.fatal(file, e.getProblemMark().getLine() + 1, syntaxError(e));
    } catch (YAMLException | NumberFormatException e) {
      throw tree.failure(
          "syntax error: a character or escape at or after this line is not allowed");
    }
  }

  /** YAML forbids tabs as their width is unknown. They do no harm if the usual widths agree. */
  private static Setting parseWithTabs(Path file, String text) throws ConfigException {
    List<Setting> readings = new ArrayList<>();
    List<ConfigException> failures = new ArrayList<>();
    for (int width : new int[] {2, 4, 8}) {
      try {
        readings.add(parse(file, text, width));
      } catch (ConfigException e) {
        failures.add(e);
      }
    }
    if (readings.isEmpty()) {
      throw failures.get(0);
    }
    if (!readings.stream().allMatch(readings.get(0)::equals)) {
      int line = (int) text.substring(0, text.indexOf('\t') + 1).lines().count();
      throw Problems.fatal(
          file, line, "the meaning depends on how wide a tab is; indent with spaces");
    }
    return readings.get(0);
  }

  /** Leaves out the parser's snippet and what it found, as either may be part of a secret. */
  private static String syntaxError(MarkedYAMLException e) {
    String problem =
        e.getProblem()
            .replaceFirst("(?s)(,? but found|(?<=tag handle) |(?<=escape character) ).*", "");
    String context =
        e.getContext() == null || e.getContextMark() == null
            ? ""
            : " ("
                + e.getContext()
                + " that starts on line "
                + (e.getContextMark().getLine() + 1)
                + ")";
    return "syntax error: "
        + problem
        + context
        + "; check the indentation and brackets, and quote values such as \"[::1]:53\"";
  }

  private Setting document() throws ConfigException {
    next(); // The start of the stream.
    if (next().is(Event.ID.StreamEnd)) {
      return new Setting.Mapping(file, 1, List.of());
    }
    Setting root = node(0);
    next(); // The end of the document.
    while (!next().is(Event.ID.StreamEnd)) {
      if (!node(0).isNull()) {
        throw failure("this belongs to a second YAML document; remove the --- above it");
      }
      next();
    }
    return root;
  }

  private Setting node(int depth) throws ConfigException {
    NodeEvent event = (NodeEvent) next();
    if (depth > Setting.MAX_DEPTH) {
      throw failure("values are nested more than " + Setting.MAX_DEPTH + " deep");
    }
    if (event instanceof AliasEvent) {
      return alias(event.getAnchor());
    }
    long before = values++;
    Setting node;
    if (event instanceof ScalarEvent scalar) {
      String text = scalar.getValue();
      if (scalar.getTag() != null && !scalar.getTag().startsWith("tag:yaml.org")) {
        throw failure("a value cannot start with \"!\": there are no tags, and no negated rules");
      }
      node = new Setting.Scalar(file, line, text, scalar.isPlain() && NULLS.contains(text));
    } else {
      node = event.is(Event.ID.SequenceStart) ? sequence(depth) : mapping(depth);
    }
    if (event.getAnchor() != null) {
      anchors.put(event.getAnchor(), new Anchor(node, values - before));
    }
    return node;
  }

  private Setting alias(String name) throws ConfigException {
    Anchor anchor = anchors.get(name);
    if (anchor == null) {
      throw failure("this alias has no anchor before it; quote a value that starts with \"*\"");
    }
    values += anchor.values;
    if (values > MAX_VALUES) {
      throw failure("aliases expand to more than " + MAX_VALUES + " values");
    }
    return anchor.node;
  }

  private Setting sequence(int depth) throws ConfigException {
    int start = line;
    List<Setting> items = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      items.add(node(depth + 1));
    }
    next();
    return new Setting.Sequence(file, start, items);
  }

  private Setting mapping(int depth) throws ConfigException {
    int start = line;
    List<Setting.Entry> entries = new ArrayList<>();
    List<Setting> merged = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      if (!(node(depth + 1) instanceof Setting.Scalar key)) {
        throw failure("a key must be text; quote values such as \"[::1]:53\"");
      }
      Setting value = node(depth + 1);
      if (key.text().equals("<<")) {
        merged.addAll(Values.items(value));
      } else {
        entries.add(new Setting.Entry(key, value));
      }
    }
    if (!merged.isEmpty()) {
      merge(merged, entries);
    }
    next();
    return new Setting.Mapping(file, start, entries);
  }

  /** A mapping's own keys win over merged ones, and earlier merged ones over later ones. */
  private void merge(List<Setting> sources, List<Setting.Entry> entries) throws ConfigException {
    Set<String> taken = new HashSet<>();
    for (Setting source : sources) {
      if (!(source instanceof Setting.Mapping mapping)) {
        throw failure("<< takes a mapping or a list of mappings");
      }
      entries.forEach(entry -> taken.add(entry.key().text()));
      mapping.entries().stream()
          .filter(entry -> !taken.contains(entry.key().text()))
          .forEach(entries::add);
    }
  }

  private Event next() {
    Event event = parser.getEvent();
    line = event.getStartMark().getLine() + 1;
    return event;
  }

  private ConfigException failure(String cause) {
    return Problems.fatal(file, line, cause);
  }
}
