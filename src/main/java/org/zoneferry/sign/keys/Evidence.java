package org.zoneferry.sign.keys;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.sign.crypto.SigningKey;

/**
 * What has just been seen of other servers.
 *
 * @param lagging the tracked secondaries that are not known to have the current step
 * @param parents empty if none was asked
 */
public record Evidence(List<String> lagging, List<Parent> parents) {
  /** One server's DS records for the zone; null if it gave no usable answer. */
  public record Parent(String server, @Nullable List<ResourceRecord> ds) {}

  long dsTtl() {
    return parents.stream()
        .flatMap(parent -> Stream.ofNullable(parent.ds))
        .flatMap(List::stream)
        .mapToLong(ResourceRecord::ttl)
        .max()
        .orElse(0);
  }

  /** The servers that do not show the offered keys' DS, or still show another key's. */
  public List<String> parentsAtOdds(Keychain chain, Name zone) {
    List<SigningKey> wanted = chain.those(chain::isOffered);
    return parents.stream()
        .filter(parent -> parent.ds == null || !agrees(parent.ds, wanted, chain, zone))
        .map(Parent::server)
        .toList();
  }

  /** Whether a parent has a DS, but none for a published key. Validators then refuse the zone. */
  public boolean showsForeignDs(Keychain chain) {
    List<SigningKey> ours = chain.those(chain::signsKeys);
    return parents.stream()
        .map(Parent::ds)
        .anyMatch(
            set -> set != null && !set.isEmpty() && set.stream().noneMatch(ds -> isOf(ds, ours)));
  }

  private static boolean agrees(
      List<ResourceRecord> set, List<SigningKey> wanted, Keychain chain, Name zone) {
    if (wanted.isEmpty()) {
      return set.isEmpty();
    }
    // An old DS may stay beside the new one, unless its algorithm is about to leave the zone.
    List<SigningKey> barred = chain.those(key -> key.key().algorithm() != chain.algorithm());
    return set.stream().noneMatch(ds -> isOf(ds, barred))
        && wanted.stream()
            .allMatch(key -> set.stream().anyMatch(ds -> key.hasDs(zone, ds.rdata())));
  }

  private static boolean isOf(ResourceRecord ds, List<SigningKey> keys) {
    return keys.stream().anyMatch(key -> key.hasDs(ds.owner(), ds.rdata()));
  }
}
