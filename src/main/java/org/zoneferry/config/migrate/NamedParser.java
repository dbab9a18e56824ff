package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses named.conf: words and an optional block in braces, ended by a semicolon. */
final class NamedParser {
  private static final int MAX_DEPTH = 64;
  private static final String BLANK = "\\s++|#[^\\n]*+|//[^\\n]*+|/\\*(?s:.*?)\\*/";
  private static final String GAP = "(?:" + BLANK + ")*+";
  private static final Pattern START =
      Pattern.compile(
          GAP
              + "[A-Za-z][\\w-]*+("
              + GAP
              + "[{\"]|(?:"
              + BLANK
              + ")(?:"
              + BLANK
              + "|[^;{}])*+\\{)");
  private static final Pattern RESTRICTION =
      Pattern.compile(
          "(?i)allow-(query(-on)?|transfer|notify)|match-(clients|destinations)|blackhole");
  private static final Pattern SKIP = Pattern.compile(GAP);
  private static final Pattern TOKEN =
      Pattern.compile("[{};!]|\"(?:[^\"\\\\]++|\\\\.)*+\"|(?:[^\\s{};!\"#/]++|/(?![/*]))++");

  /** What the files of one configuration share. BIND changes directory as soon as it reads one. */
  private static final class Shared {
    final Includes includes = new Includes();
    Path directory;

    Shared(Path directory) {
      this.directory = directory;
    }
  }

  private final Path file;
  private final String text;
  private final Shared shared;
  private int at;
  private int line = 1;

  private NamedParser(Path file, String text, Shared shared) {
    this.file = file;
    this.text = text;
    this.shared = shared;
  }

  static boolean recognises(String text) {
    return START.matcher(text).lookingAt();
  }

  static List<Directive> parse(Path file, String text) throws ImportException {
    return new NamedParser(file, text, new Shared(file.resolveSibling(""))).statements(0, "");
  }

  /** Reads up to {@code end}, which is a closing brace, or empty for the end of the file. */
  private List<Directive> statements(int depth, String end) throws ImportException {
    if (depth > MAX_DEPTH) {
      throw failure("blocks are nested more than " + MAX_DEPTH + " deep");
    }
    List<Directive> statements = new ArrayList<>();
    for (String token = next(); !token.equals(end); token = next()) {
      Directive statement = statement(token, depth);
      if (statement.keyword().equals("include")) {
        shared.includes.follow(
            statement,
            shared.directory,
            (path, content) ->
                statements.addAll(new NamedParser(path, content, shared).statements(depth, "")));
      } else if (!token.equals(";")) {
        statements.add(statement);
      }
      if (statement.keyword().equals("directory")) {
        shared.directory = shared.directory.resolve(statement.value());
      }
    }
    return statements;
  }

  private Directive statement(String first, int depth) throws ImportException {
    int start = line;
    List<String> words = new ArrayList<>();
    List<Directive> block = new ArrayList<>();
    boolean hasBlock = false;
    for (String token = first; !token.equals(";"); token = next()) {
      if (token.isEmpty() || token.equals("}")) {
        throw new ImportException(file, start, "a ; or a } is missing, or a } is too many");
      } else if (token.equals("{")) {
        block.addAll(statements(depth + 1, "}"));
        hasBlock = true;
      } else if (hasBlock ? !mayGoOnAfterBlock(words) : swallows(words, token)) {
        throw failure("a ; is missing before this");
      } else {
        words.add(
            token.startsWith("\"")
                ? token.substring(1, token.length() - 1).replace("\\\"", "\"")
                : token);
      }
    }
    return new Directive(file, start, words, block);
  }

  /** Were a forgotten semicolon let through, two access lists would merge. */
  private static boolean mayGoOnAfterBlock(List<String> words) {
    return !words.isEmpty()
        && (words.get(0).matches("inet|unix|response-.*|deny-answer-.*")
            || words.contains("default-primaries")
            || words.contains("default-masters"));
  }

  /** Nor may an access list vanish into the statement before it. */
  private static boolean swallows(List<String> words, String token) {
    return RESTRICTION.matcher(token).matches()
        && !words.isEmpty()
        && !words.get(0).matches("!|acl|view|key|channel|category|zone|masters|primaries");
  }

  private String next() throws ImportException {
    match(SKIP);
    String token = match(TOKEN);
    if (token.isEmpty() && at < text.length()) {
      throw failure("a quote or a comment that opens here is never closed");
    }
    if (!token.startsWith("\"")) {
      ImportException.refuseTypographic(file, line, token);
    }
    return token;
  }

  private String match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    String found = matcher.lookingAt() ? matcher.group() : "";
    at += found.length();
    line += (int) found.chars().filter(c -> c == '\n').count();
    return found;
  }

  private ImportException failure(String cause) {
    return new ImportException(file, line, cause);
  }
}
