package org.zoneferry.zone;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.WireNames;

/**
 * The table of zones that the server answers for (RFC 1035 section 6.1.2). Writers swap entries
 * under the write lock; readers take no lock and see each version whole.
 */
public final class Catalog {
  private final Lock writeLock = new ReentrantLock();
  private volatile Table table = new Table(new NameMap<>(), new BitSet());

  /** {@code lengths} holds every length that a zone's name has had, to spare most lookups. */
  private record Table(NameMap<Entry> entries, BitSet lengths) {}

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

    /** The value of the EXPIRE option (RFC 7314 section 3). */
    public long secondsToExpiry(Instant now) {
      return expires == null
          ? zone.soa().expire()
          : Math.max(0, Math.min(zone.soa().expire(), Duration.between(now, expires).toSeconds()));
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
    swap(name, entry);
  }

  public void remove(Name name) {
    swap(name, null);
  }

  public @Nullable Entry get(Name name) {
    return table.entries.get(name.wire(), 0, name.length(), name.hashCode());
  }

  /** The entry of the closest zone at or above a name. */
  public @Nullable Entry enclosing(byte[] name, int at, int length) {
    Table current = table;
    int end = at + length;
    for (int suffix = at; suffix < end; suffix += name[suffix] + 1) {
      int suffixLength = end - suffix;
      if (current.lengths.get(suffixLength)) {
        Entry entry =
            current.entries.get(
                name, suffix, suffixLength, WireNames.hash(name, suffix, suffixLength));
        if (entry != null) {
          return entry;
        }
      }
    }
    return null;
  }

  /** The zones that answer now, in no particular order. */
  public List<Zone> zones() {
    List<Zone> zones = new ArrayList<>();
    for (Entry entry : table.entries.values()) {
      if (entry instanceof Served served) {
        zones.add(served.zone);
      }
    }
    return zones;
  }

  private void swap(Name name, @Nullable Entry entry) {
    writeLock.lock();
    try {
      BitSet lengths = table.lengths;
      if (!lengths.get(name.length())) {
        lengths = (BitSet) lengths.clone();
        lengths.set(name.length());
      }
      table = new Table(table.entries.with(name, entry), lengths);
    } finally {
      writeLock.unlock();
    }
  }
}
