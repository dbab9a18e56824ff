package org.zoneferry.zone;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/**
 * The catalog's slots by name, with open addressing: among many zones, a lookup misses the
 * processor's cache far less often than in a trie. One thread writes at a time, and any may read.
 */
final class SlotTable {
  /** Keeps a run of cells unbroken where a zone was. */
  private static final CatalogSlot VACATED = new CatalogSlot(Name.ROOT);

  private static final int MIN_CELLS = 16;
  private static final int LARGE_CELLS = 256;

  private volatile AtomicReferenceArray<@Nullable CatalogSlot> cells =
      new AtomicReferenceArray<>(MIN_CELLS);
  private int used;

  @Nullable CatalogSlot get(byte[] name, int at, int length, int hash) {
    AtomicReferenceArray<@Nullable CatalogSlot> current = cells;
    int mask = current.length() - 1;
    for (int i = hash & mask; ; i = (i + 1) & mask) {
      CatalogSlot slot = current.get(i);
      if (slot == null
          || (slot.hash() == hash && slot != VACATED && slot.isNamed(name, at, length))) {
        return slot;
      }
    }
  }

  /** Whether the zones are too many to stay in the processor's cache. */
  boolean isLarge() {
    return cells.length() > LARGE_CELLS;
  }

  /** Reads the first slot that a search for this hash meets. */
  int touch(int hash) {
    AtomicReferenceArray<@Nullable CatalogSlot> current = cells;
    CatalogSlot slot = current.get(hash & (current.length() - 1));
    return slot == null ? 0 : slot.hash();
  }

  /** The cell of a slot with this hash, whatever its name; or -1. */
  int cellOf(int hash) {
    AtomicReferenceArray<@Nullable CatalogSlot> current = cells;
    int mask = current.length() - 1;
    for (int i = hash & mask; ; i = (i + 1) & mask) {
      CatalogSlot slot = current.get(i);
      if (slot == null || slot.hash() == hash) {
        return slot == null ? -1 : i;
      }
    }
  }

  /** What a cell holds now. Any number will do. */
  @Nullable CatalogSlot at(int cell) {
    AtomicReferenceArray<@Nullable CatalogSlot> current = cells;
    return cell >= 0 && cell < current.length() ? current.get(cell) : null;
  }

  /** Adds a slot whose name is not in the table. */
  void add(CatalogSlot slot) {
    if (2 * ++used > cells.length()) {
      List<CatalogSlot> kept = all();
      AtomicReferenceArray<@Nullable CatalogSlot> roomier =
          new AtomicReferenceArray<>(Math.max(MIN_CELLS, Integer.highestOneBit(6 * kept.size())));
      kept.forEach(old -> insert(roomier, old));
      used = kept.size() + 1;
      cells = roomier;
    }
    insert(cells, slot);
  }

  /** Removes a slot that is in the table. */
  void remove(CatalogSlot slot) {
    int mask = cells.length() - 1;
    int i = slot.hash() & mask;
    while (cells.get(i) != slot) {
      i = (i + 1) & mask;
    }
    cells.set(i, VACATED);
  }

  List<CatalogSlot> all() {
    AtomicReferenceArray<@Nullable CatalogSlot> current = cells;
    List<CatalogSlot> slots = new ArrayList<>();
    for (int i = 0; i < current.length(); i++) {
      CatalogSlot slot = current.get(i);
      if (slot != null && slot != VACATED) {
        slots.add(slot);
      }
    }
    return slots;
  }

  private static void insert(AtomicReferenceArray<@Nullable CatalogSlot> into, CatalogSlot slot) {
    int mask = into.length() - 1;
    int i = slot.hash() & mask;
    while (into.get(i) != null) {
      i = (i + 1) & mask;
    }
    into.set(i, slot);
  }
}
