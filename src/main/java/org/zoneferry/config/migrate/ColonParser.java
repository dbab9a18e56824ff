package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the {@code keyword: values} lines of nsd.conf and knot.conf into one flat list. */
final class ColonParser {
  private static final Pattern START =
      Pattern.compile("(?:\\s++|#[^\\n]*+)*+[a-z][a-z0-9-]*+[ \\t]*+:");
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<comment>#.*)|\"(?<quoted>[^\"]*+)\"|(?<keyword>[a-z][a-z0-9-]*+)[ \\t]*+:(?=[\\s\"\\[#]|$)|(?<bare>[^\\s\"\\[\\],#]++)|(?<empty>\\[\\s*+\\])|(?<open>\")");

  private final Includes includes = new Includes();
  private final List<Directive> directives = new ArrayList<>();

  private ColonParser() {}

  static boolean recognises(String text) {
    return START.matcher(text).lookingAt();
  }

  static List<Directive> parse(Path file, String text) throws ImportException {
    ColonParser parser = new ColonParser();
    parser.read(file, text);
    return parser.directives;
  }

  private void read(Path file, String text) throws ImportException {
    for (Directive directive : split(file, text)) {
      if (directive.keyword().equals("include")) {
        includes.follow(directive, file.resolveSibling(""), this::read);
      } else {
        directives.add(directive);
      }
    }
  }

  private static List<Directive> split(Path file, String text) throws ImportException {
    List<Directive> found = new ArrayList<>();
    List<String> words = null;
    int number = 0;
    for (String line : text.lines().toList()) {
      number++;
      Matcher token = TOKEN.matcher(line.replaceFirst("^\\s*-\\s", ""));
      while (token.find() && token.group("comment") == null) {
        if (token.group("keyword") != null) {
          words = new ArrayList<>(List.of(token.group("keyword")));
          found.add(new Directive(file, number, words, List.of()));
        } else if (token.group("open") != null) {
          throw new ImportException(file, number, "a quote that opens here is never closed");
        } else if (words == null) {
          throw new ImportException(file, number, "expected a keyword and a colon");
        } else if (token.group("empty") != null) {
          words.add(""); // Without a value, the keyword would read as a section.
        } else {
          words.add(Objects.requireNonNullElse(token.group("quoted"), token.group()));
        }
      }
    }
    return found;
  }
}
