package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses the {@code keyword: values} lines of nsd.conf and knot.conf into one flat list. Only a
 * section's heading has no values: a setting that was left empty has one empty value.
 */
final class ColonParser {
  /** The two servers agree on little more than the colon. */
  enum Dialect {
    /** Only white space ends a word, and line ends mean nothing. */
    NSD("[^\\s\"]++"),
    /** Values may be a list in brackets, and a section starts in the first column. */
    KNOT("\\[\\s*+\\]|[^\\s\"\\[\\],#]++");

    private final Pattern token;

    Dialect(String bare) {
      token =
          Pattern.compile(
              "(?<comment>#.*)|\"(?<quoted>(?:[^\"\\\\]++|\\\\.)*+)\"|(?<keyword>[a-z][a-z0-9-]*+)[ \\t]*+:(?=[\\s\"\\[#]|$)|(?<open>\")|"
                  + bare);
    }
  }

  private static final Pattern START =
      Pattern.compile("(?:\\s++|#[^\\r\\n]*+)*+[a-z][a-z0-9-]*+[ \\t]*+:");
  private static final Pattern DASH = Pattern.compile("\\s*+-\\s++");
  private static final Pattern RUN_ON = Pattern.compile("(?i)[a-z]++-[a-z0-9-]++:");
  private static final Set<String> KNOT_IDENTIFIERS = Set.of("id", "domain", "target");

  private final Dialect dialect;
  private final Includes includes = new Includes();
  private final List<Directive> directives = new ArrayList<>();

  private ColonParser(Dialect dialect) {
    this.dialect = dialect;
  }

  static boolean recognises(String text) {
    return START.matcher(text).lookingAt();
  }

  static List<Directive> parse(Path file, String text, Dialect dialect) throws ImportException {
    ColonParser parser = new ColonParser(dialect);
    parser.read(file, text);
    return parser.directives;
  }

  private void read(Path file, String text) throws ImportException {
    List<Directive> found = new ArrayList<>();
    int number = 0;
    for (String line : text.lines().toList()) {
      split(file, ++number, line, found);
    }
    for (Directive directive : found) {
      if (directive.keyword().equals("include")) {
        includes.follow(directive, file.resolveSibling(""), this::read);
      } else {
        directives.add(directive);
      }
    }
  }

  private void split(Path file, int number, String line, List<Directive> found)
      throws ImportException {
    Matcher dash = DASH.matcher(line);
    boolean startsItem = dash.lookingAt();
    Matcher token = dialect.token.matcher(line).region(startsItem ? dash.end() : 0, line.length());
    boolean first = true;
    boolean awaitsValue = false;
    while (token.find() && token.group("comment") == null) {
      String keyword = token.group("keyword");
      if (token.group("quoted") == null) {
        ImportException.refuseTypographic(file, number, token.group());
      }
      if (keyword == null
          && first
          && (dialect == Dialect.KNOT || RUN_ON.matcher(token.group()).lookingAt())) {
        // As a further value of the line above, it would be lost without a word.
        throw new ImportException(file, number, "expected a keyword, a colon and a space");
      }
      first = false;
      if (keyword != null && !awaitsValue) {
        if (startsItem && dialect == Dialect.KNOT && !KNOT_IDENTIFIERS.contains(keyword)) {
          // Its settings would go to the item before it.
          throw new ImportException(file, number, "an item must start with its id or domain");
        }
        startsItem = false;
        found.add(new Directive(file, number, new ArrayList<>(List.of(keyword)), List.of()));
        awaitsValue =
            dialect == Dialect.NSD ? !NsdImport.CLAUSES.contains(keyword) : token.start() > 0;
      } else if (token.group("open") != null) {
        throw new ImportException(file, number, "a quote that opens here is never closed");
      } else if (found.isEmpty()) {
        throw new ImportException(file, number, "expected a keyword and a colon");
      } else {
        found.get(found.size() - 1).words().add(value(token));
        awaitsValue = false;
      }
    }
    if (awaitsValue && dialect == Dialect.KNOT) {
      found.get(found.size() - 1).words().add("");
    }
  }

  private String value(Matcher token) {
    String quoted = token.group("quoted");
    if (dialect == Dialect.NSD) {
      return quoted != null ? quoted : token.group();
    }
    if (quoted != null) {
      return quoted.replace("\\\"", "\"");
    }
    return token.group().startsWith("[") ? "" : token.group();
  }
}
