package org.zoneferry.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.zoneferry.text.TextFile;

/** Ends a command with exit code 1 and a sentence, never a stack trace. */
final class CommandFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  CommandFailure(String message) {
    super(message);
  }

  CommandFailure(String message, Throwable cause) {
    super(message, cause);
  }

  /** For a file that could not be read or written. */
  static CommandFailure ofFile(String action, Path file, IOException cause) {
    return new CommandFailure(
        "cannot " + action + " " + file + ": " + TextFile.cause(cause), cause);
  }
}
