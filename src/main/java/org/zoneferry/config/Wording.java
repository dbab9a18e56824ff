package org.zoneferry.config;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import org.zoneferry.text.Characters;

/** Puts what the operator wrote into messages, without repeating a misplaced secret. */
final class Wording {
  private static final int MAX_SHOWN = 200;
  private static final int SECRET_RUN = 16;

  private Wording() {}

  static String quote(String text) {
    if (text.length() > MAX_SHOWN || mayBeSecret(text)) {
      return "the text here";
    }
    StringBuilder out = new StringBuilder("\"");
    for (int c : text.codePoints().toArray()) {
      out.append(c >= ' ' && c <= '~' ? Character.toString(c) : "<" + Characters.name(c) + ">");
    }
    return out.append('"').toString();
  }

  /** Whether the text holds a URL, or something that looks like Base64 or hexadecimal data. */
  static boolean mayBeSecret(String text) {
    int run = 0;
    boolean mixed = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean inRun = Character.isLetterOrDigit(c) || c == '+';
      run = inRun ? run + 1 : 0;
      mixed = inRun && (mixed || !Character.isLowerCase(c));
      if (c == '=' || (mixed && run >= SECRET_RUN)) {
        return true;
      }
    }
    return text.contains("://");
  }

  /** The candidate that takes the fewest edits to reach. */
  static Optional<String> nearest(String text, Collection<String> candidates) {
    String typed = text.substring(0, Math.min(text.length(), MAX_SHOWN)).toLowerCase(Locale.ROOT);
    String best = null;
    int least = Integer.MAX_VALUE;
    for (String candidate : candidates) {
      int distance = distance(typed, candidate);
      if (distance < least) {
        least = distance;
        best = candidate;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Counts insertions and deletions only, which favours a candidate that contains the text. */
  private static int distance(String from, String to) {
    int[] common = new int[to.length() + 1];
    for (int i = 0; i < from.length(); i++) {
      int diagonal = 0;
      for (int j = 1; j <= to.length(); j++) {
        int above = common[j];
        common[j] =
            from.charAt(i) == to.charAt(j - 1) ? diagonal + 1 : Math.max(above, common[j - 1]);
        diagonal = above;
      }
    }
    return from.length() + to.length() - 2 * common[to.length()];
  }
}
