package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * BIND's {@code $GENERATE start-stop[/step] owner [ttl] [class] type data}.
 *
 * @param template the record's text, with one character for each octet
 */
record Generator(int start, int stop, int step, String template) {
  private static final Pattern RANGE = Pattern.compile("([0-9]+)-([0-9]+)(?:/([0-9]+))?");
  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\\\.|\\$\\$|\\$(\\{[^}]*}?)?", Pattern.DOTALL);
  private static final Pattern MODIFIERS =
      Pattern.compile("\\{([-+]?[0-9]{1,10})(?:,([0-9]{1,3})(?:,([doxXnN]))?)?}");

  /** Reads what follows the directive's name. */
  static Generator parse(Tokens tokens, int maxRecords) {
    Matcher range = RANGE.matcher(tokens.next("a range").text());
    if (!range.matches()) {
      throw tokens.isNot("a range such as 1-254 or 0-100/10");
    }
    int start = Numbers.unsigned(range.group(1), Integer.MAX_VALUE);
    int stop = Numbers.unsigned(range.group(2), Integer.MAX_VALUE);
    int step = range.group(3) == null ? 1 : Numbers.unsigned(range.group(3), Integer.MAX_VALUE);
    if (stop < start || step == 0) {
      throw tokens.isNot("a range that counts upwards");
    }
    if ((stop - start) / step >= maxRecords) {
      throw new SyntaxException(
          "$GENERATE would make more than " + maxRecords + " records: raise limits.generate-range");
    }
    return new Generator(start, stop, step, template(tokens));
  }

  /** BIND takes the data as one word, so quotes around all of it only hold it together. */
  private static String template(Tokens tokens) {
    StringJoiner template = new StringJoiner(" ");
    boolean sawQuotes = false;
    do {
      tokens.next("an owner, a type and data");
      String word = new String(tokens.bytes(), tokens.start(), tokens.length(), ISO_8859_1);
      if (!tokens.isQuoted()) {
        template.add(word);
      } else if (sawQuotes || tokens.hasNext()) {
        template.add('"' + word + '"');
        sawQuotes = true;
      } else {
        template.add(word.replace("\\\"", "\""));
      }
    } while (tokens.hasNext());
    return template.toString();
  }

  /** The text of the record for one value of the counter. */
  byte[] line(long counter) {
    return PLACEHOLDER
        .matcher(template)
        .replaceAll(match -> Matcher.quoteReplacement(expand(match.group(), counter)))
        .getBytes(ISO_8859_1);
  }

  private static String expand(String placeholder, long counter) {
    if (placeholder.equals("$")) {
      return Long.toString(counter);
    }
    if (!placeholder.startsWith("${")) {
      return placeholder.equals("$$") ? "\\$" : placeholder;
    }
    Matcher modifiers = MODIFIERS.matcher(placeholder.substring(1));
    if (!modifiers.matches()) {
      throw new SyntaxException(
          placeholder
              + " is not of the form ${offset,width,base}, where the base is d, o, x, X, n or N");
    }
    long value = counter + Long.parseLong(modifiers.group(1));
    if (value < 0) {
      throw new SyntaxException(placeholder + " makes " + counter + " negative");
    }
    int width = modifiers.group(2) == null ? 0 : Integer.parseInt(modifiers.group(2));
    char base = modifiers.group(3) == null ? 'd' : modifiers.group(3).charAt(0);
    String digits =
        switch (base) {
          case 'd' -> padded(Long.toString(value), width);
          case 'o' -> padded(Long.toOctalString(value), width);
          case 'x', 'X' -> padded(Long.toHexString(value), width);
          default -> nibbles(value, width);
        };
    return Character.isUpperCase(base) ? digits.toUpperCase(Locale.ROOT) : digits;
  }

  private static String padded(String digits, int width) {
    return "0".repeat(Math.max(0, width - digits.length())) + digits;
  }

  /** Hexadecimal digits as labels, lowest first, as in ip6.arpa. The width counts the dots. */
  private static String nibbles(long value, int width) {
    StringBuilder labels = new StringBuilder();
    long rest = value;
    do {
      labels.append(Character.forDigit((int) (rest & 0xf), 16));
      rest >>= 4;
      if (rest != 0 || labels.length() < width) {
        labels.append('.');
      }
    } while (rest != 0 || labels.length() < width);
    return labels.toString();
  }
}
