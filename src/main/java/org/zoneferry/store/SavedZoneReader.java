package org.zoneferry.store;

import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.zoneferry.dns.Name;
import org.zoneferry.zone.ZoneTooLargeException;

/** Reads all that is stored of one zone, and tells a damaged copy from an intact one. */
final class SavedZoneReader {
  private SavedZoneReader() {}

  /** Reads the pieces now; the supplier does the rebuilding, which needs no database. */
  static Optional<Supplier<SavedZone>> read(Tables tables, Name zone) throws SQLException {
    String key = Tables.key(zone);
    SavedState stored = tables.states().find(key);
    if (stored == null) {
      return Optional.empty();
    }
    SavedState state =
        stored.serials().isEmpty()
            ? stored.withSerials(serialsIn(tables.versions().all(key)))
            : stored;
    Hold hold = tables.holds().find(key);
    UpdateLog updates = tables.updates().read(key);
    Version newest = tables.versions().newest(key);
    if (newest == null) {
      return Optional.of(() -> new SavedZone(state, hold, updates, new SavedZone.Absent()));
    }
    try {
      Recipe recipe = tables.versions().recipe(key, newest.number());
      return Optional.of(() -> new SavedZone(state, hold, updates, rebuild(zone, newest, recipe)));
    } catch (StoreException e) {
      tables.checkIndexes(); // with keys out of order, a new version would be lost as well
      return Optional.of(() -> new SavedZone(state, hold, updates, damaged(newest, e)));
    } catch (ZoneTooLargeException e) {
      return Optional.of(() -> new SavedZone(state, hold, updates, damaged(newest, e)));
    }
  }

  /** Format 1 knew of no serials but those in the history. */
  private static UsedSerials serialsIn(List<Version> history) {
    UsedSerials serials = UsedSerials.NONE;
    for (Version version : history) {
      serials = serials.with(version.serial());
    }
    return serials;
  }

  private static SavedZone.Copy rebuild(Name zone, Version version, Recipe recipe) {
    try {
      Recipe.Rebuilt rebuilt = recipe.rebuild(zone);
      if (!rebuilt.zone().serial().equals(version.serial())
          || rebuilt.zone().recordCount() != version.records()) {
        throw new StoreException("the stored records are not those of serial " + version.serial());
      }
      return new SavedZone.Intact(version, rebuilt.zone(), rebuilt.changes());
    } catch (StoreException | RuntimeException e) {
      return damaged(version, e);
    }
  }

  private static SavedZone.Copy damaged(Version version, Exception cause) {
    return new SavedZone.Damaged(version, String.valueOf(cause.getMessage()));
  }
}
