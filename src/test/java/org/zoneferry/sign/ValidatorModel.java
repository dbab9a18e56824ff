package org.zoneferry.sign;

import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.sign.crypto.SigningKey;
import org.zoneferry.zone.Zone;

/**
 * All the caching validators there could be: whatever any server has said may be held for its whole
 * TTL, and be combined with anything else that is held.
 */
final class ValidatorModel {
  private record KeyId(int algorithm, int tag) {}

  private record KeySet(Set<KeyId> keys, Set<KeyId> signers) {}

  private final Map<Set<KeyId>, Instant> delegations = new HashMap<>();
  private final Map<KeySet, Instant> keySets = new HashMap<>();
  private final Map<Set<KeyId>, Instant> answers = new HashMap<>();

  void hearParent(List<ResourceRecord> ds, int ttl, Instant now) {
    Set<KeyId> keys =
        ds.stream()
            .map(it -> new KeyId(it.rdata()[2], Octets.u16(it.rdata(), 0)))
            .collect(Collectors.toSet());
    hold(delegations, keys, now.plusSeconds(ttl));
  }

  void hear(Zone zone, Instant now) {
    List<ResourceRecord> dnskeys = zone.apex().records(Type.DNSKEY);
    Set<KeyId> keys =
        dnskeys.stream()
            .map(it -> SigningKey.parse(Base64.getEncoder().encodeToString(it.rdata())))
            .map(key -> new KeyId(key.algorithm().number(), key.tag()))
            .collect(Collectors.toSet());
    hold(
        keySets,
        new KeySet(keys, signers(zone, Type.DNSKEY)),
        now.plusSeconds(dnskeys.isEmpty() ? zone.soa().minimum() : dnskeys.get(0).ttl()));
    hold(
        answers,
        signers(zone, Type.NS),
        now.plusSeconds(zone.apex().records(Type.NS).get(0).ttl()));
  }

  /** Why some validator would find an answer bogus; empty if none would. */
  Optional<String> findBogus(Instant now) {
    Stream.of(delegations, keySets, answers)
        .forEach(cache -> cache.values().removeIf(end -> !end.isAfter(now)));
    for (Set<KeyId> ds : delegations.keySet()) {
      for (KeySet set : ds.isEmpty() ? Set.<KeySet>of() : keySets.keySet()) {
        if (ds.stream().noneMatch(key -> set.keys.contains(key) && set.signers.contains(key))) {
          return Optional.of("no cached DS vouches for the keys");
        }
        for (Set<KeyId> signers : answers.keySet()) {
          // RFC 4035 section 2.2: each algorithm among the keys must sign.
          if (!set.keys.stream()
              .allMatch(
                  key ->
                      signers.stream()
                          .anyMatch(
                              it -> it.algorithm == key.algorithm && set.keys.contains(it)))) {
            return Optional.of("the cached keys do not verify an answer");
          }
        }
      }
    }
    return Optional.empty();
  }

  private static <T> void hold(Map<T, Instant> cache, T value, Instant end) {
    cache.merge(value, end, (one, other) -> one.isAfter(other) ? one : other);
  }

  private static Set<KeyId> signers(Zone zone, int type) {
    return zone.apex().records(Type.RRSIG).stream()
        .map(ResourceRecord::rdata)
        .filter(it -> Octets.u16(it, 0) == type)
        .map(it -> new KeyId(it[2], Octets.u16(it, 16)))
        .collect(Collectors.toSet());
  }
}
