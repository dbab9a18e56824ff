package org.zoneferry.config;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.zoneferry.dns.Name;

/** Gives scalars their types. Each parser throws {@link IllegalArgumentException} with a cause. */
final class Values {
  private Values() {}

  /** Wherever a list is expected, a single item will do. */
  static List<Setting> items(Setting node) {
    if (node instanceof Setting.Sequence sequence) {
      return sequence.items();
    }
    return node.isNull() ? List.of() : List.of(node);
  }

  static String text(Setting node) {
    if (!(node instanceof Setting.Scalar scalar)) {
      throw new IllegalArgumentException("expected one value, not a list or a mapping");
    }
    if (scalar.isNull() || scalar.text().isBlank()) {
      throw new IllegalArgumentException("the value is missing");
    }
    return scalar.text();
  }

  static Name name(Setting node) {
    return name(node, ZoneNames::parse);
  }

  static Name zoneName(Setting node) {
    return name(node, ZoneNames::parseStrictly);
  }

  private static Name name(Setting node, Function<String, Name> parser) {
    boolean spelledNull =
        node instanceof Setting.Scalar scalar && scalar.text().equalsIgnoreCase("null");
    String text = spelledNull ? "null" : text(node).strip();
    try {
      return parser.apply(text).toLowerCase();
    } catch (IllegalArgumentException e) {
      boolean quotesText = String.valueOf(e.getMessage()).startsWith("\"");
      throw quotesText && Wording.mayBeSecret(text) ? expected("a domain name", node) : e;
    }
  }

  static Path path(Setting node) {
    try {
      return node.file().resolveSibling(text(node)).normalize();
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException("not a usable path: " + e.getReason(), e);
    }
  }

  /** The path of a file that is only opened later, and so gets no more than a warning here. */
  static Path expectedFile(Setting node, Problems problems) {
    Path path = path(node);
    if (text(node).contains("-----BEGIN")) {
      throw new IllegalArgumentException("give the path of a PEM file, not its content");
    }
    if (!Files.isReadable(path)) {
      problems.warn(node, "cannot read " + (Wording.mayBeSecret(text(node)) ? "this file" : path));
    }
    return path;
  }

  static boolean bool(Setting node) {
    return switch (text(node).toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw expected("true or false", node);
    };
  }

  /** Returns the choice that the node names, in any letter case. */
  static String oneOf(Setting node, String... choices) {
    for (String choice : choices) {
      if (choice.equalsIgnoreCase(text(node))) {
        return choice;
      }
    }
    throw expected("one of " + String.join(", ", choices), node);
  }

  static int positive(Setting node) {
    return integer(node, 1, Integer.MAX_VALUE);
  }

  static int integer(Setting node, int min, int max) {
    double value = decimal(text(node).strip().replace("_", ""));
    if (value >= min && value <= max && value == Math.rint(value)) {
      return (int) value;
    }
    throw expected("a whole number from " + min + " to " + max, node);
  }

  static double percentage(Setting node) {
    String text = text(node).strip();
    boolean marked = text.endsWith("%");
    double value = decimal(marked ? text.substring(0, text.length() - 1).strip() : text);
    boolean mayBeFraction = !marked && value > 0 && value <= 1;
    if (value >= 0 && value <= 100 && !mayBeFraction) {
      return value;
    }
    throw expected("a percentage from 0% to 100%", node);
  }

  static long size(Setting node, long min, long max) {
    String text = text(node).strip().toUpperCase(Locale.ROOT);
    int end = endOfDecimal(text, 0);
    double unit =
        switch (text.substring(end).strip()) {
          case "", "B" -> 1;
          case "K", "KB", "KIB" -> 1 << 10;
          case "M", "MB", "MIB" -> 1 << 20;
          case "G", "GB", "GIB" -> 1 << 30;
          default -> Double.NaN;
        };
    double octets = decimal(text.substring(0, end)) * unit;
    if (octets >= min && octets <= max) {
      return (long) octets;
    }
    throw expected("a size such as 64KB or 512MB, from " + min + " to " + (max >> 30) + "GB", node);
  }

  static Duration duration(Setting node) {
    return Durations.parse(text(node));
  }

  static Duration positiveDuration(Setting node) {
    Duration duration = duration(node);
    if (duration.isZero()) {
      throw expected("a duration above zero", node);
    }
    return duration;
  }

  /** Digits with an optional fraction; NaN, which fails every range check, for anything else. */
  static double decimal(String text) {
    boolean wellFormed =
        !text.isEmpty()
            && !text.endsWith(".")
            && endOfDecimal(text, 0) == text.length()
            && text.indexOf('.') == text.lastIndexOf('.');
    return wellFormed ? Double.parseDouble(text) : Double.NaN;
  }

  static int endOfDecimal(String text, int from) {
    int end = from;
    while (end < text.length() && "0123456789.".indexOf(text.charAt(end)) >= 0) {
      end++;
    }
    return end;
  }

  static IllegalArgumentException expected(String what, Setting node) {
    return new IllegalArgumentException(Wording.quote(text(node)) + " is not " + what);
  }
}
