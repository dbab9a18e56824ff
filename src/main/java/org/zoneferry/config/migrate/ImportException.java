package org.zoneferry.config.migrate;

import java.nio.file.Path;

/** A file that cannot be read as another server's configuration. The message names its place. */
public final class ImportException extends Exception {
  private static final long serialVersionUID = 1L;

  ImportException(Path file, String cause) {
    super(file + ": " + cause);
  }

  ImportException(Path file, int line, String cause) {
    super(file + ":" + line + ": " + cause);
  }
}
