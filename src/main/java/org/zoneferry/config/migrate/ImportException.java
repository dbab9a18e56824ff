package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.OptionalInt;
import org.zoneferry.text.Characters;

/** A file that cannot be read as another server's configuration. The message names its place. */
public final class ImportException extends Exception {
  private static final long serialVersionUID = 1L;

  ImportException(Path file, String cause) {
    super(file + ": " + cause);
  }

  ImportException(Path file, int line, String cause) {
    super(file + ":" + line + ": " + cause);
  }

  /** Refuses an unquoted word that was pasted from a document, and so is not what it looks like. */
  static void refuseTypographic(Path file, int line, String word) throws ImportException {
    OptionalInt odd = word.codePoints().filter(Characters::isTypographic).findFirst();
    if (odd.isPresent()) {
      throw new ImportException(
          file, line, "replace " + Characters.describe(odd.getAsInt()) + " with plain ASCII");
    }
  }
}
