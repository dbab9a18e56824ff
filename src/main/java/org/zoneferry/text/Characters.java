package org.zoneferry.text;

import static java.util.Objects.requireNonNullElse;

import java.util.OptionalInt;

/** Puts a file's characters into messages, so that the reader can see what is there. */
public final class Characters {
  /** What decoding leaves in place of octets that are not UTF-8. */
  public static final int UNDECODABLE = 0xfffd;

  private Characters() {}

  public static String describe(int character) {
    if (character == UNDECODABLE) {
      return "an octet that is neither ASCII nor UTF-8";
    }
    return "the character " + name(character);
  }

  /** Its code and its Unicode name, as in {@code U+00A0 NO-BREAK SPACE}. */
  public static String name(int character) {
    return "U+%04X %s"
        .formatted(character, requireNonNullElse(Character.getName(character), "UNASSIGNED"));
  }

  /** The first character that is not printable ASCII. */
  public static OptionalInt firstForeign(String text) {
    return text.codePoints().filter(c -> c < ' ' || c > '~').findFirst();
  }

  /** Whether a word processor puts this in place of a plain quote or space, or hides it in text. */
  public static boolean isTypographic(int character) {
    return switch (Character.getType(character)) {
      case Character.INITIAL_QUOTE_PUNCTUATION,
          Character.FINAL_QUOTE_PUNCTUATION,
          Character.FORMAT ->
          true;
      case Character.SPACE_SEPARATOR -> character != ' ';
      default -> character == '„';
    };
  }

  public static String shorten(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length) + "...";
  }

  public static String escapeControls(String text) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            escaped.append("<U+%04X>".formatted((int) c));
        default -> escaped.append(c);
      }
    }
    return escaped.toString();
  }
}
