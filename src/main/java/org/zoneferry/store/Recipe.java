package org.zoneferry.store;

import java.util.List;
import org.zoneferry.dns.Name;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneEditor;

/**
 * The stored pieces of one version: a snapshot and the deltas between the two, oldest first.
 *
 * @param backwards whether the snapshot is of the later version
 */
record Recipe(List<byte[]> pages, List<List<byte[]>> deltas, boolean backwards) {

  /** The version, and how many records the deltas held. */
  record Rebuilt(Zone zone, int changes) {}

  Rebuilt rebuild(Name origin) throws StoreException {
    ZoneEditor editor = new ZoneEditor(Zone.fromSnapshot(origin, pages));
    int changes = 0;
    try {
      for (int i = 0; i < deltas.size(); i++) {
        Delta delta = DeltaCodec.decode(deltas.get(backwards ? deltas.size() - 1 - i : i));
        editor.apply(backwards ? delta.inverse() : delta);
        changes += delta.removed().size() + delta.added().size() + 2;
      }
      return new Rebuilt(editor.result(), changes);
    } catch (InvalidZoneException e) {
      throw new StoreException("a stored change does not apply: " + e.getMessage(), e);
    }
  }
}
