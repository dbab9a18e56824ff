package org.zoneferry.replication;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.store.Hold;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.Zone;

/** One look at whether a produced catalog zone still lists what the configuration says. */
final class CatalogBuild {
  private CatalogBuild() {}

  static CompletableFuture<Outcome> run(Replica replica, CatalogZone wanted, Trigger trigger) {
    Environment env = replica.env();
    boolean force = trigger instanceof Trigger.Command command && command.force();
    Zone current = replica.zone();
    // Starting from the time keeps the serial rising even if the state is ever lost.
    Serial serial =
        current == null ? new Serial(env.now().getEpochSecond() & 0xffff_ffffL) : current.serial();
    return env.compute(
            wanted.members().size(),
            () ->
                new Candidate(
                    wanted.toZone(replica.name(), serial),
                    null,
                    "configuration",
                    new Candidate.Loaded(fingerprint(wanted)),
                    List.of()))
        .thenCompose(
            candidate -> {
              Hold hold = replica.hold();
              if (!force
                  && hold != null
                  && Arrays.equals(hold.fingerprint(), candidate.fingerprint())) {
                return completedFuture(LocalVersion.asBefore(replica, hold));
              }
              if (!force
                  && current != null
                  && Arrays.equals(replica.saved().fingerprint(), candidate.fingerprint())) {
                return completedFuture(LocalVersion.asBefore(replica, null));
              }
              return LocalVersion.propose(
                  replica,
                  candidate,
                  force ? LocalVersion.Numbering.FORCED : LocalVersion.Numbering.AUTOMATIC);
            });
  }

  /** The members of each catalog zone that a configuration produces. */
  static Map<Name, CatalogZone> listsOf(List<ZoneConfig> zones) {
    Map<Name, CatalogZone> lists = new HashMap<>();
    for (ZoneConfig zone : zones) {
      if (zone.source() instanceof ZoneSource.ProducedCatalog) {
        lists.put(zone.name(), new CatalogZone(new LinkedHashMap<>()));
      }
    }
    for (ZoneConfig zone : zones) {
      ZoneConfig.Membership membership = zone.membership();
      if (membership != null) {
        List<String> groups = membership.group() == null ? List.of() : List.of(membership.group());
        requireNonNull(lists.get(membership.catalog()))
            .members()
            .put(zone.name(), CatalogZone.Member.of(zone.name(), groups, null));
        if (membership.movedFrom() != null) {
          requireNonNull(lists.get(membership.movedFrom()))
              .members()
              .put(zone.name(), CatalogZone.Member.of(zone.name(), groups, membership.catalog()));
        }
      }
    }
    return lists;
  }

  private static byte[] fingerprint(CatalogZone list) throws NoSuchAlgorithmException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    list.members()
        .forEach(
            (name, member) -> {
              digest.update(name.wire());
              digest.update((member.groups() + " " + member.newOwner() + "\n").getBytes(UTF_8));
            });
    return digest.digest();
  }
}
