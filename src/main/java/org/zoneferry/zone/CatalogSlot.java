package org.zoneferry.zone;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Audience;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Requester;
import org.zoneferry.dns.WireNames;

/** A zone's place in the {@link Catalog}. It lasts from version to version, until the zone goes. */
public final class CatalogSlot {
  private final int hash;
  private final byte[] wire;
  private final Name name;
  private final LongAdder queries = new LongAdder();
  private volatile Catalog.Entry entry = Catalog.Unavailable.EMPTY;
  private volatile @Nullable Audience audience;

  CatalogSlot(Name name) {
    this.name = name;
    wire = name.wire();
    hash = name.hashCode();
  }

  public Name name() {
    return name;
  }

  public Catalog.Entry entry() {
    return entry;
  }

  /** Whether a client may read the zone, or even learn that it is here. */
  public boolean isVisibleTo(Requester requester) {
    Audience only = audience;
    return only == null || only.includes(requester);
  }

  public void countQuery() {
    queries.increment();
  }

  public long queries() {
    return queries.sum();
  }

  /** Reads what a query will, for the {@link Prefetcher}. */
  int touch() {
    return wire.length + queries.intValue();
  }

  int hash() {
    return hash;
  }

  boolean isNamed(byte[] other, int at, int length) {
    return length == wire.length && WireNames.equal(wire, 0, other, at, length);
  }

  void setEntry(Catalog.Entry newEntry) {
    entry = newEntry;
  }

  void setAudience(@Nullable Audience newAudience) {
    audience = newAudience;
  }
}
