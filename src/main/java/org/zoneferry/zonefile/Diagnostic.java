package org.zoneferry.zonefile;

import java.nio.file.Path;
import org.zoneferry.text.Characters;

/**
 * An error or a warning about a master file. Its text is safe to print: control characters are
 * escaped, and long lines are cut.
 *
 * @param line counted from 1; 0 if it concerns the whole file
 * @param sourceLine the text of that line, or nothing
 */
public record Diagnostic(Path file, int line, String cause, String sourceLine) {
  private static final int MAX_SOURCE_LENGTH = 200;

  public Diagnostic {
    cause = Characters.escapeControls(cause);
    sourceLine =
        Characters.escapeControls(
            Characters.shorten(sourceLine.replace('\t', ' '), MAX_SOURCE_LENGTH));
  }

  @Override
  public String toString() {
    return Characters.escapeControls(file.toString()) + (line > 0 ? ":" + line : "") + ": " + cause;
  }
}
