package org.zoneferry.config;

import java.nio.file.Path;
import org.zoneferry.text.Characters;

/** Prepares hand-edited text for the YAML parser. Every line keeps its number. */
final class YamlText {

  private final Path file;
  private final int tabWidth;
  private final Problems problems = new Problems();
  private final StringBuilder out = new StringBuilder();
  private int lineNumber;

  private YamlText(Path file, int tabWidth) {
    this.file = file;
    this.tabWidth = tabWidth;
  }

  /** Expands tabs, drops comments, and refuses characters that only look like YAML syntax. */
  static String clean(Path file, String text, int tabWidth) throws ConfigException {
    YamlText cleaner = new YamlText(file, tabWidth);
    text.lines().forEach(cleaner::cleanLine);
    cleaner.problems.throwIfAny();
    return cleaner.out.toString();
  }

  private void cleanLine(String line) {
    lineNumber++;
    int start = out.length();
    char quote = 0;
    boolean valueMayStart = true;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (quote == 0 && c == '#' && (i == 0 || isBlank(line.charAt(i - 1)))) {
        break;
      } else if (!accept(c, quote != 0)) {
        break;
      } else if (quote == 0 && c == '\t') {
        out.append(" ".repeat(tabWidth - (out.length() - start) % tabWidth));
        continue;
      }
      out.append(c);
      if (quote != 0 && startsEscape(line, i, quote)) {
        out.append(line.charAt(++i));
      } else if (quote != 0) {
        quote = c == quote ? 0 : quote;
      } else if ((c == '"' || c == '\'') && valueMayStart) {
        quote = c;
      } else {
        valueMayStart = " :,[{".indexOf(c) >= 0 || (c == '-' && valueMayStart);
      }
    }
    out.append('\n');
  }

  private static boolean startsEscape(String line, int at, char quote) {
    return at + 1 < line.length()
        && (quote == '"' ? line.charAt(at) == '\\' : line.startsWith("''", at));
  }

  private boolean accept(char c, boolean quoted) {
    if ((c >= ' ' && c <= '~') || c == '\t') {
      return true;
    }
    String cause;
    if (c == Characters.UNDECODABLE) {
      cause = "this line is not valid UTF-8; save the file as UTF-8";
    } else if (Character.isISOControl(c)) {
      cause = "remove the character " + Characters.name(c);
    } else if (!quoted && looksLikeSyntax(c)) {
      cause =
          "replace the character "
              + Characters.name(c)
              + " with plain ASCII, or put the value in straight quotes if it is meant";
    } else {
      return true;
    }
    problems.error(file, lineNumber, cause);
    return false;
  }

  private static boolean looksLikeSyntax(char c) {
    return switch (Character.getType(c)) {
      case Character.INITIAL_QUOTE_PUNCTUATION,
          Character.FINAL_QUOTE_PUNCTUATION,
          Character.DASH_PUNCTUATION,
          Character.SPACE_SEPARATOR,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.FORMAT ->
          true;
      default -> false;
    };
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t';
  }
}
