package org.zoneferry.zone;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;

/**
 * Brings into the processor's cache what the lookups of a batch of names will read.
 *
 * <p>A lookup is a chain of reads from main memory, each of which waits for the one before: the
 * catalog, the zone, its index, the node, its proof. Here each link is read for all names in one
 * short loop, so the processor has many reads under way at once. Names are matched by hash alone,
 * since a wrong guess only wastes a read. The loops pass on numbers and never store a reference,
 * because the collector's barrier for that would wait for every read.
 */
public final class Prefetcher {
  private static final int NONE = -1;

  /** For each name, at most so many guesses at its zone, and so many of its ancestors' nodes. */
  private static final int GUESSES = 3;

  private final Catalog catalog;
  private final OwnerHashes ownerHashes;

  // One element for each name.
  private final int[] starts;
  private final int[] ends;
  private final boolean[] wantsProofs;
  private final int[] cells;
  private int names;
  private boolean anyWantsProofs;

  // One element for each guess: first at zones, then at nodes, then at proofs.
  private final int[] guessedFor;
  private final int[] guessedAt;
  private final int[] hashes;
  private final int[] references;
  private int guesses;

  /** The sum of all that is read, which keeps the compiler from dropping the reads. */
  @SuppressWarnings("UnusedVariable")
  private int sink;

  public Prefetcher(Catalog catalog, OwnerHashes ownerHashes, int capacity) {
    this.ownerHashes = ownerHashes;
    this.catalog = catalog;
    starts = new int[capacity];
    ends = new int[capacity];
    wantsProofs = new boolean[capacity];
    cells = new int[capacity];
    guessedFor = new int[capacity * GUESSES];
    guessedAt = new int[capacity * GUESSES];
    hashes = new int[capacity * GUESSES];
    references = new int[capacity * GUESSES];
  }

  /** Adds a well-formed name. All names of a batch lie in one array. */
  public void add(byte[] bytes, int at, int end, boolean dnssec) {
    starts[names] = at;
    ends[names] = end;
    wantsProofs[names] = dnssec;
    cells[names] = NONE;
    int most = guesses + GUESSES;
    for (int suffix = at; suffix < end && guesses < most; suffix += bytes[suffix] + 1) {
      if (catalog.mayHaveZoneOfLength(end - suffix)) {
        guess(names, bytes, suffix);
      }
    }
    names++;
  }

  /** Fetches for the names that were added, and forgets them. */
  public void fetch(byte[] bytes) {
    SlotTable table = catalog.table();
    if (table.isLarge()) {
      fetchSlots(table);
    }
    findZones(table);
    if (table.isLarge()) {
      fetchZones(table);
    }
    guessNodes(table, bytes);
    fetchIndexes(table);
    findNodes(table);
    fetchNodes(table);
    if (anyWantsProofs) {
      ownerHashes.forget();
      guessProofs(table, bytes);
      fetchIndexes(table);
      findNodes(table);
      fetchNodes(table);
    }
    anyWantsProofs = false;
    names = 0;
    guesses = 0;
  }

  private void fetchSlots(SlotTable table) {
    int sum = 0;
    for (int guess = 0; guess < guesses; guess++) {
      sum += table.touch(hashes[guess]);
    }
    sink += sum;
  }

  private void findZones(SlotTable table) {
    for (int guess = 0; guess < guesses; guess++) {
      int name = guessedFor[guess];
      if (cells[name] == NONE) {
        cells[name] = table.cellOf(hashes[guess]);
      }
    }
  }

  private void fetchZones(SlotTable table) {
    int sum = 0;
    for (int name = 0; name < names; name++) {
      CatalogSlot slot = table.at(cells[name]);
      if (slot != null && slot.entry() instanceof Catalog.Served served) {
        sum += slot.touch() + served.zone().touch();
      }
    }
    sink += sum;
  }

  /** A lookup goes down from the apex, so the names nearest to it come first. */
  private void guessNodes(SlotTable table, byte[] bytes) {
    guesses = 0;
    for (int name = 0; name < names; name++) {
      Zone zone = zoneIn(table, cells[name]);
      wantsProofs[name] &= zone != null && zone.isSigned();
      anyWantsProofs |= wantsProofs[name];
      int ancestor = zone == null ? 0 : ends[name] - zone.origin().length();
      for (int level = 0; level < GUESSES && ancestor > starts[name]; level++) {
        ancestor = WireNames.childOf(bytes, starts[name], ancestor);
        guess(name, bytes, ancestor);
      }
    }
  }

  private void fetchIndexes(SlotTable table) {
    int sum = 0;
    for (int guess = 0; guess < guesses; ) {
      int end = endOfRun(guess);
      Zone zone = zoneOf(table, guess);
      if (zone != null) {
        for (NameIndex index = zone.base().index(); guess < end; guess++) {
          sum += index.touch(hashes[guess]);
        }
      }
      guess = end;
    }
    sink += sum;
  }

  private void findNodes(SlotTable table) {
    for (int guess = 0; guess < guesses; guess++) {
      Zone zone = zoneOf(table, guess);
      if (zone != null && references[guess] == Pages.NONE) {
        references[guess] = zone.base().index().guess(hashes[guess]);
      }
    }
  }

  private void fetchNodes(SlotTable table) {
    int sum = 0;
    for (int guess = 0; guess < guesses; ) {
      int end = endOfRun(guess);
      Zone zone = zoneOf(table, guess);
      if (zone != null) {
        for (Pages pages = zone.base().pages(); guess < end; guess++) {
          sum += pages.touch(references[guess], wantsProofs[guessedFor[guess]]);
        }
      }
      guess = end;
    }
    sink += sum;
  }

  /**
   * Where a lookup will end at a missing name or, under NSEC3, at a delegation, the proof lies
   * elsewhere. The guesses are replaced by those proofs.
   */
  private void guessProofs(SlotTable table, byte[] bytes) {
    int proofs = 0;
    for (int guess = 0; guess < guesses; guess++) {
      int name = guessedFor[guess];
      Zone zone = zoneOf(table, guess);
      if (zone == null || !wantsProofs[name] || (proofs > 0 && guessedFor[proofs - 1] == name)) {
        continue;
      }
      Nsec3Parameters chain = zone.nsec3();
      int at = guessedAt[guess];
      int length = ends[name] - at;
      boolean missing = references[guess] == Pages.NONE;
      if (length <= zone.origin().length()) {
        continue; // another zone has taken the cell
      }
      if (chain == null && missing) {
        references[proofs] = zone.base().chain(Type.NSEC).guessFloor(bytes, at, length);
        hashes[proofs] = hashes[guess];
        guessedFor[proofs++] = name;
      } else if (chain != null
          && (missing || zone.base().pages().seemsDelegation(references[guess]))) {
        byte[] owner = ownerHashes.owner();
        int hashed = ownerHashes.hashAhead(chain, zone.origin(), bytes, at, length);
        references[proofs] =
            missing ? zone.base().chain(Type.NSEC3).guessFloor(owner, 0, hashed) : Pages.NONE;
        hashes[proofs] = WireNames.hash(owner, 0, hashed);
        guessedFor[proofs++] = name;
      }
    }
    guesses = proofs;
  }

  private void guess(int name, byte[] bytes, int suffix) {
    guessedFor[guesses] = name;
    guessedAt[guesses] = suffix;
    references[guesses] = Pages.NONE;
    hashes[guesses++] = WireNames.hash(bytes, suffix, ends[name] - suffix);
  }

  /** Where the guesses in one zone end. Within such a run, a loop has next to nothing but reads. */
  private int endOfRun(int first) {
    int cell = cells[guessedFor[first]];
    int end = first + 1;
    while (end < guesses && cells[guessedFor[end]] == cell) {
      end++;
    }
    return end;
  }

  private @Nullable Zone zoneOf(SlotTable table, int guess) {
    return zoneIn(table, cells[guessedFor[guess]]);
  }

  /** The catalog may change meanwhile, so this need not give the same zone twice. */
  private static @Nullable Zone zoneIn(SlotTable table, int cell) {
    CatalogSlot slot = table.at(cell);
    return slot != null && slot.entry() instanceof Catalog.Served served ? served.zone() : null;
  }
}
