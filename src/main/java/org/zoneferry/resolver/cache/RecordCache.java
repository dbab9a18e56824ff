package org.zoneferry.resolver.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Type;

/**
 * The cache, bounded in octets, for any thread. It ranks data (RFC 2181 section 5.4.1) by keeping
 * it apart: referrals and glue are {@link ZoneCut}s, and only authoritative answers are {@link
 * Link}s.
 */
public final class RecordCache {
  /** A key, a {@link Held} and Caffeine's node, with their share of its tables. */
  private static final int ENTRY_OVERHEAD = 192;

  private static final long SECOND = 1_000_000_000;

  private final Cache<CacheKey, Held> entries;
  private final LongSupplier nanos;

  /** An entry, and the reading of the clock at which it ends. */
  record Held(Learnt learnt, long expires) {
    long secondsLeft(long now) {
      return (expires - now + SECOND - 1) / SECOND;
    }
  }

  /** An entry as {@code cache} lists it. {@code type} is a mnemonic, "*" for all, or "referral". */
  public record Listed(Name name, String type, long ttl, Learnt learnt) {}

  public RecordCache(long maxOctets, LongSupplier nanos) {
    this.nanos = nanos;
    entries =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(maxOctets)
            .<CacheKey, Held>weigher(
                (key, held) -> ENTRY_OVERHEAD + key.length() + held.learnt.weight())
            .build();
  }

  public void put(Question question, Link link) {
    byte[] name = question.name().toWire();
    if (link.rcode() == Rcode.NXDOMAIN
        && link.trust() != Link.Trust.UNCHECKED
        && link.fault() == null) {
      entries.invalidate(CacheKey.of(name, question.type()));
      put(CacheKey.of(name, CacheKey.NO_SUCH_NAME), link);
    } else {
      put(CacheKey.of(name, question.type()), link);
    }
  }

  public void put(ZoneCut cut) {
    put(CacheKey.of(cut.zone().toWire(), CacheKey.CUT), cut);
  }

  /** The link, with the time that it has left. */
  public @Nullable Link link(Question question) {
    byte[] name = question.name().toWire();
    long now = now();
    Held held = find(new CacheKey(), name, 0, name.length, question.type(), now);
    return held == null ? null : ((Link) held.learnt).lasting(held.secondsLeft(now));
  }

  public @Nullable ZoneCut cut(org.xbill.DNS.Name zone) {
    Held held = live(CacheKey.of(zone.toWire(), CacheKey.CUT), now());
    return held == null ? null : (ZoneCut) held.learnt;
  }

  /** The first entries at and below a name, in canonical order. */
  public List<Listed> list(Name domain, int most) {
    long now = now();
    return entries.asMap().entrySet().stream()
        .filter(entry -> entry.getKey().isWithin(domain) && entry.getValue().expires - now > 0)
        .sorted(Map.Entry.comparingByKey())
        .limit(most)
        .map(entry -> listed(entry.getKey(), entry.getValue(), now))
        .toList();
  }

  /** Forgets all at and below a name, and says how many entries that was. */
  public int flush(Name domain) {
    List<CacheKey> keys =
        entries.asMap().keySet().stream().filter(key -> key.isWithin(domain)).toList();
    entries.invalidateAll(keys);
    return keys.size();
  }

  public long size() {
    return entries.estimatedSize();
  }

  public long octets() {
    entries.cleanUp();
    return entries.policy().eviction().orElseThrow().weightedSize().orElseThrow();
  }

  long now() {
    return nanos.getAsLong();
  }

  @Nullable Held find(CacheKey probe, byte[] name, int at, int length, int type, long now) {
    Held held = live(probe.pointAt(name, at, length, type), now);
    return held != null ? held : live(probe.pointAt(name, at, length, CacheKey.NO_SUCH_NAME), now);
  }

  /** An expired entry stays until it is replaced or evicted, so that a hit needs no timer. */
  private @Nullable Held live(CacheKey key, long now) {
    Held held = entries.getIfPresent(key);
    return held != null && held.expires - now > 0 ? held : null;
  }

  private void put(CacheKey key, Learnt learnt) {
    if (learnt.ttl() > 0) {
      entries.put(key, new Held(learnt, now() + learnt.ttl() * SECOND));
    } else {
      entries.invalidate(key);
    }
  }

  private static Listed listed(CacheKey key, Held held, long now) {
    String type =
        switch (key.type()) {
          case CacheKey.NO_SUCH_NAME -> "*";
          case CacheKey.CUT -> "referral";
          default -> Type.toText(key.type());
        };
    return new Listed(key.name(), type, held.secondsLeft(now), held.learnt);
  }
}
