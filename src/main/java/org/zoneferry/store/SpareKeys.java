package org.zoneferry.store;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.zoneferry.dns.Name;

/**
 * A second copy of each zone's keys, in a file beside the database that is never deleted. Keys have
 * no other source, so they must outlive damage, a restored backup and the zone's removal.
 */
record SpareKeys(StateDirectory directory) {
  private static final String PREFIX = "keys-";

  /** Call it once the state is committed, and before a version that needs it is served. */
  void keep(Name zone, SavedState state) {
    SavedSigning signing = state.signing();
    if (signing != null) {
      directory.keepIfChanged(fileOf(zone), Tables.key(zone) + "\n" + signing.sealed());
    }
  }

  /** What the database has, with the spare keys if those are newer. */
  Optional<SavedZone> mend(Name zone, Optional<SavedZone> found) throws StoreException {
    String text = directory.recall(fileOf(zone));
    if (text.isEmpty()) {
      found.ifPresent(stored -> keep(zone, stored.state()));
      return found;
    }
    SavedZone stored =
        found.orElseGet(
            () ->
                new SavedZone(
                    SavedState.BLANK,
                    null,
                    new UpdateLog(true, List.of()),
                    new SavedZone.Absent()));
    SavedSigning own = stored.state().signing();
    SavedSigning spare = SavedSigning.unseal(text.substring(text.indexOf('\n') + 1), null);
    if (own == null && spare == null) {
      throw new StoreException(
          "the zone's keys in "
              + fileOf(zone)
              + " are damaged: restore a backup, or delete that file for new keys");
    }
    if (spare == null || (own != null && own.generation() >= spare.generation())) {
      keep(zone, stored.state());
      return found;
    }
    return Optional.of(
        new SavedZone(
            stored.state().withSigning(spare), stored.hold(), stored.updates(), stored.copy()));
  }

  /** Adds the zones that have spare keys. */
  Set<Name> addTo(Set<Name> zones) throws StoreException {
    for (String file : directory.files(PREFIX + "[0-9a-f-]+")) {
      try {
        zones.add(Name.parse(directory.recall(file).split("\n", 2)[0]));
      } catch (IllegalArgumentException e) {
        throw new StoreException("the keys in " + file + " are damaged", e);
      }
    }
    return zones;
  }

  /** A zone's name may be too long for a file, or hold a slash. */
  private static String fileOf(Name zone) {
    return PREFIX + UUID.nameUUIDFromBytes(zone.toLowerCase().wire());
  }
}
