package org.zoneferry.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.zoneferry.dns.Name;
import org.zoneferry.text.TextFile;

/** Copies the database as of one moment. It reads through its own connection, so writes go on. */
final class Backup {
  private Backup() {}

  /** Returns a new file beside the database, unless it would be empty or lack a required zone. */
  static Path of(DatabaseFile file, Collection<Name> required) throws StoreException {
    Path copy = file.path().resolveSibling("backup.tmp");
    try (Database reader = Database.readOnly(file.path(), "mode=ro")) {
      delete(copy);
      PrivateFiles.create(copy);
      reader.update("VACUUM INTO ?", copy.toString());
      check(copy, required);
      return copy;
    } catch (IOException e) {
      throw new StoreException("cannot create " + copy + ": " + TextFile.cause(e), e);
    } catch (SQLException | StoreException e) {
      delete(copy); // it may be what filled the disk
      throw e instanceof SQLException sql ? file.explain(sql) : (StoreException) e;
    }
  }

  private static void check(Path copy, Collection<Name> required)
      throws SQLException, StoreException {
    try (Database database = Database.readOnly(copy, "immutable=1")) {
      Set<String> stored =
          new HashSet<>(
              database.list("SELECT DISTINCT zone FROM versions", row -> row.getString(1)));
      for (Name zone : required) {
        if (!stored.contains(Tables.key(zone))) {
          throw new StoreException(
              "the database was lost, and " + zone + " has not been saved again yet: try later");
        }
      }
      if (stored.isEmpty() && database.number("SELECT count(*) FROM added_zones") == 0) {
        throw new StoreException("there is nothing to back up: no zone is stored");
      }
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
