package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** What could not be carried over, and why. */
final class Notes {
  private record Note(Path file, int line, String text) {}

  /** Why the settings whose keywords match are not carried over. */
  private record Reason(Pattern keywords, String why) {
    Reason(String keywords, String why) {
      this(Pattern.compile(keywords), why);
    }
  }

  private static final List<Reason> REASONS =
      List.of(
          new Reason(
              "dnssec-policy|dnssec-signing|auto-dnssec|inline-signing|policy|keystore|submission|key-directory",
              "set sign by hand, with import-keys for the keys in use"),
          new Reason(
              ".*recursion.*|forward.*|dnssec-validation|trust-anchors|managed-keys|response-policy|.*cache.*",
              "set up the resolver by hand, if this is needed"),
          new Reason(
              "storage|(zone)?file|master|acl|notify(-source.*)?|also-notify|transfer-source.*|keys|allow-(transfer|notify|query|update.*)|(provide|request)-xfr|outgoing-interface|(min|max)-(refresh|retry|expire)-time|(refresh|retry)-m..-interval",
              "no imported zone uses it"),
          new Reason(
              "controls|control|remote-control|statistics.*", "use the admin API and its metrics"),
          new Reason("log.*|verbosity", "Zoneferry has its own log settings"),
          new Reason(
              "rate-limit|rrl-.*|mod-rrl", "set rate-limit by hand, as it counts differently"),
          new Reason(
              "user|username|chroot|pid-?file|rundir", "this is left to the service manager"));

  /** Features that Zoneferry lacks, so that turning them off loses nothing. */
  private static final Pattern ABSENT =
      Pattern.compile(
          "recursion|allow-recursion|allow-update|allow-query-cache|dnssec-(validation|signing|policy)|inline-signing");

  private final Set<Note> notes = new LinkedHashSet<>();

  void add(Directive at, String text) {
    add(at.file(), at.line(), text);
  }

  void add(Path file, int line, String text) {
    notes.add(new Note(file, line, text.replaceAll("\\p{Cntrl}", "?")));
  }

  /** Reports a zone or a view as a whole. */
  void leaveOut(Directive statement, String why) {
    add(statement, statement.keyword() + " " + statement.value() + " is left out: " + why);
    takeAll(statement);
  }

  private static void takeAll(Directive statement) {
    statement.take().block().forEach(Notes::takeAll);
  }

  /** Reports the statements that nothing took, by keyword alone since values may be secret. */
  void leftovers(List<Directive> statements) {
    for (Directive statement : statements) {
      String keyword = statement.keyword();
      if (!statement.isTaken() && !(ABSENT.matcher(keyword).matches() && isOff(statement))) {
        String why =
            REASONS.stream()
                .filter(reason -> reason.keywords.matcher(keyword).matches())
                .map(Reason::why)
                .findFirst()
                .orElse("it has no direct equivalent");
        add(
            statement,
            (statement.word(0).matches("[a-z0-9-]{1,40}") ? keyword : "this statement")
                + ": "
                + why);
      }
    }
  }

  List<String> lines() {
    return notes.stream()
        .sorted(Comparator.comparing(Note::file).thenComparingInt(Note::line))
        .map(note -> note.file + ":" + note.line + ": " + note.text)
        .toList();
  }

  private static boolean isOff(Directive statement) {
    String value =
        statement.block().size() == 1 ? statement.block().get(0).keyword() : statement.value();
    return Set.of("no", "off", "false", "none").contains(value);
  }
}
