package org.zoneferry.zone;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Audience;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.WireNames;

/**
 * The table of zones that the server answers for (RFC 1035 section 6.1.2). Writers swap entries
 * under the write lock; readers take no lock and see each version whole.
 */
public final class Catalog {
  private final Lock writeLock = new ReentrantLock();
  private final SlotTable slots = new SlotTable();

  /** Marks every length that a zone's name has had, to spare most lookups. */
  private volatile boolean[] lengths = new boolean[Name.MAX_LENGTH + 1];

  /** What the server has for one of its zones. */
  public sealed interface Entry {}

  /**
   * A zone that answers.
   *
   * @param expires null on a primary, where the zone never does
   * @param confidential whether names below the apex are only for those who may transfer the zone
   */
  public record Served(Zone zone, @Nullable Instant expires, boolean confidential)
      implements Entry {
    /** Spelt out, because linking a record's own equals would delay the first zone by 30 ms. */
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Served that
          && zone.equals(that.zone)
          && Objects.equals(expires, that.expires)
          && confidential == that.confidential;
    }

    @Override
    public int hashCode() {
      return zone.hashCode();
    }

    /**
     * The value of the EXPIRE option (RFC 7314 section 3). Only a primary gives exactly the SOA's
     * expire time, so that a receiver can tell it from a copy that ages.
     */
    public long secondsToExpiry(Instant now) {
      long whole = zone.soa().expire();
      if (expires == null) {
        return whole;
      }
      long left = Math.min(Duration.between(now, expires).toSeconds(), 0xffff_ffffL);
      return Math.max(0, left == whole ? left - 1 : left);
    }
  }

  /** A zone of ours that cannot answer. */
  public enum Unavailable implements Entry {
    EMPTY,
    EXPIRED;

    public Refusal refusal() {
      return this == EMPTY ? Refusal.NOT_READY : Refusal.EXPIRED;
    }
  }

  public void put(Name name, Entry entry) {
    writeLock.lock();
    try {
      slotOrNew(name, null).setEntry(entry);
    } finally {
      writeLock.unlock();
    }
  }

  /**
   * Shows a zone only to an audience, or to everyone if that is null. A zone that is not here yet
   * is added as empty, so that it is never seen unguarded.
   */
  public void restrict(Name name, @Nullable Audience audience) {
    writeLock.lock();
    try {
      slotOrNew(name, audience).setAudience(audience);
    } finally {
      writeLock.unlock();
    }
  }

  public void remove(Name name) {
    writeLock.lock();
    try {
      CatalogSlot slot = slot(name);
      if (slot != null) {
        slots.remove(slot);
      }
    } finally {
      writeLock.unlock();
    }
  }

  public @Nullable Entry get(Name name) {
    CatalogSlot slot = slot(name);
    return slot == null ? null : slot.entry();
  }

  public @Nullable CatalogSlot slot(Name name) {
    return slots.get(name.wire(), 0, name.length(), name.hashCode());
  }

  /** The entry of the closest zone at or above a name. */
  public @Nullable Entry enclosing(byte[] name, int at, int length) {
    CatalogSlot slot = enclosingSlot(name, at, length);
    return slot == null ? null : slot.entry();
  }

  public @Nullable CatalogSlot enclosingSlot(byte[] name, int at, int length) {
    boolean[] possible = lengths;
    int end = at + length;
    for (int suffix = at; suffix < end; suffix += name[suffix] + 1) {
      int rest = end - suffix;
      if (possible[rest]) {
        CatalogSlot slot = slots.get(name, suffix, rest, WireNames.hash(name, suffix, rest));
        if (slot != null) {
          return slot;
        }
      }
    }
    return null;
  }

  /** Every zone's slot, in no particular order. */
  public List<CatalogSlot> slots() {
    return slots.all();
  }

  /** The zones that answer now, in no particular order. */
  public List<Zone> zones() {
    List<Zone> zones = new ArrayList<>();
    for (CatalogSlot slot : slots()) {
      if (slot.entry() instanceof Served served) {
        zones.add(served.zone);
      }
    }
    return zones;
  }

  boolean mayHaveZoneOfLength(int length) {
    return lengths[length];
  }

  SlotTable table() {
    return slots;
  }

  private CatalogSlot slotOrNew(Name name, @Nullable Audience audienceIfNew) {
    CatalogSlot slot = slot(name);
    if (slot == null) {
      slot = new CatalogSlot(name);
      slot.setAudience(audienceIfNew);
      if (!lengths[name.length()]) {
        boolean[] more = lengths.clone();
        more[name.length()] = true;
        lengths = more;
      }
      slots.add(slot);
    }
    return slot;
  }
}
