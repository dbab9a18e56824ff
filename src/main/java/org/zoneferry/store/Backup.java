package org.zoneferry.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.zoneferry.text.TextFile;

/** Copies the database as of one moment. It reads through its own connection, so writes go on. */
final class Backup {
  private Backup() {}

  /** Returns a new file beside the database. */
  static Path of(DatabaseFile file) throws StoreException {
    Path copy = file.path().resolveSibling("backup.tmp");
    if (!Files.exists(file.path())) { // opening it would make an empty one
      throw new StoreException("there is nothing to back up: " + file.path() + " is missing");
    }
    try (Database reader = new Database(file.path())) {
      if (reader.number("SELECT EXISTS (SELECT 1 FROM versions)") == 0) {
        throw new StoreException("there is nothing to back up: no zone is stored");
      }
      delete(copy);
      reader.update("VACUUM INTO ?", copy.toString());
      return copy;
    } catch (SQLException e) {
      delete(copy); // it may be what filled the disk
      throw file.explain(e);
    }
  }

  private static void delete(Path copy) throws StoreException {
    try {
      Files.deleteIfExists(copy);
      Files.deleteIfExists(Path.of(copy + "-journal"));
    } catch (IOException e) {
      throw new StoreException("cannot remove " + copy + ": " + TextFile.cause(e), e);
    }
  }
}
