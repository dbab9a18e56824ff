package org.zoneferry.sign;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.SignSettings;
import org.zoneferry.config.SignSettings.Denial;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;
import org.zoneferry.sign.crypto.SigningException;
import org.zoneferry.sign.crypto.SigningKey;
import org.zoneferry.sign.keys.KeyStep;
import org.zoneferry.sign.keys.Keychain;
import org.zoneferry.sign.keys.Rollovers;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneEditor;
import org.zoneferry.zone.integrity.ZoneDigest;

/**
 * Makes a zone's next version, by the cheapest way that gives the right one.
 *
 * @param served null if there is none
 * @param digest whether the version is to have a ZONEMD record
 */
public record ZoneSigner(
    @Nullable Zone served, Keychain keys, SignSettings settings, boolean digest, Instant now) {
  /** More changed records than this, and than an eighth of the zone, are better packed afresh. */
  private static final int ALWAYS_BY_NAME = 1000;

  private static final int EMPTY_DIGEST_LENGTH = 54;

  /** A version, and the state of the keys that must become durable with it. */
  public record Result(SignedVersion version, Keychain keys) {}

  /** Why a version is wanted even if the data and the keys are as served. */
  public enum Urge {
    NONE,
    RENEWAL,
    NEW_SERIAL
  }

  /**
   * With the keys given, or with the zone's first.
   *
   * @param ours whether this server has signed the served version
   */
  public static ZoneSigner of(
      ZoneConfig config,
      @Nullable Zone served,
      boolean ours,
      @Nullable Keychain keys,
      boolean digest,
      Instant now) {
    SignSettings set = config.settings().sign();
    if (ours && keys != null) {
      return new ZoneSigner(served, keys, keys.under(set), digest, now);
    }
    if (served != null && served.isSigned() && requireNonNull(set).importKeys() == null) {
      throw new SigningException(
          "the served version is signed with keys that this server lacks, and new ones would not fit the parent's DS: bring them with sign.import-keys, or serve the zone unsigned first");
    }
    return new ZoneSigner(
        served,
        Rollovers.first(config.name(), requireNonNull(set), 0, now).after(keys),
        set,
        digest,
        now);
  }

  /** Whether a version was signed at a time that has not come, as after the clock was set back. */
  public static boolean isAhead(Zone zone, Instant now) {
    return zone.apex().records(Type.RRSIG).stream()
        .anyMatch(
            record ->
                Octets.i32(record.rdata(), Rrsigs.INCEPTION) - (int) now.getEpochSecond() > 0);
  }

  /**
   * Empty if the served version will do.
   *
   * @param known how the input differs from the served version, if that is known
   */
  public Optional<Result> sign(Zone input, @Nullable Delta known, Serial serial, Urge urge) {
    SigningPlan plan = SigningPlan.of(input.origin(), keys, settings, now);
    Delta change =
        served == null
            ? null
            : known != null
                ? DataChange.of(known)
                : DataChange.between(
                    served, input, Math.max(ALWAYS_BY_NAME, input.recordCount() / 8));
    boolean sameSigners = served != null && !isFirst() && hasSigners(served, plan);
    boolean sameKeys = served != null && sameSigners && hasKeys(served, plan);
    boolean sameData =
        served != null
            && change != null
            && Change.of(change).isSerialOnly()
            && served.apex().has(Type.ZONEMD) == digest;
    if (sameKeys && sameData && urge != Urge.NEW_SERIAL && (urge == Urge.NONE || !isDue(plan))) {
      return Optional.empty();
    }
    ResourceRecord soa = Soa.withSerial(input.soaRecord(), serial);
    try {
      SignedVersion version;
      if (served != null && change != null && sameSigners && keys.step().signs()) {
        version =
            ChangedNames.sign(
                served,
                withRoomForDigest(served, change.removed(), soa, change.added()),
                plan,
                urge == Urge.RENEWAL);
      } else {
        Zone data = input.apply(withRoomForDigest(input, List.of(), soa, List.of()));
        version =
            new SignedVersion(
                keys.step().signs()
                    ? WholeZone.sign(data, isFirst() ? null : served, plan)
                    : WholeZone.strip(data),
                null);
      }
      return Optional.of(
          new Result(
              digest ? withDigest(version, plan) : version,
              keys.used(
                  serial, !sameKeys, Math.max(largestTtl(version), unsignedTtl()), settings)));
    } catch (InvalidZoneException e) {
      throw new SigningException("the signed zone would be invalid: " + e.getMessage());
    }
  }

  /** Then whatever signatures are served were made, and verified, by someone else. */
  private boolean isFirst() {
    return keys.step() == KeyStep.INTRODUCING && keys.progress().serial() == null;
  }

  private boolean isDue(SigningPlan plan) {
    for (Node node : requireNonNull(served).nodes()) {
      if (!plan.isFresh(node)) {
        return true;
      }
    }
    return false;
  }

  /** The chain must list the digest's type before the digest can be made (RFC 8976 section 3.1). */
  private Delta withRoomForDigest(
      Zone from, List<ResourceRecord> removed, ResourceRecord soa, List<ResourceRecord> added) {
    List<ResourceRecord> room =
        digest
            ? List.of(
                new ResourceRecord(
                    from.origin(), Type.ZONEMD, soa.ttl(), new byte[EMPTY_DIGEST_LENGTH]))
            : List.of();
    return new Delta(
        from.soaRecord(),
        Stream.concat(removed.stream(), from.apex().records(Type.ZONEMD).stream()).toList(),
        soa,
        Stream.concat(added.stream(), room.stream()).toList());
  }

  private SignedVersion withDigest(SignedVersion version, SigningPlan plan)
      throws InvalidZoneException {
    Zone zone = version.zone();
    Zone digested = ZoneDigest.withDigest(zone);
    if (!keys.step().signs()) {
      return new SignedVersion(digested, null);
    }
    Delta swap =
        new Delta(
            zone.soaRecord(),
            zone.apex().records(Type.ZONEMD),
            zone.soaRecord(),
            digested.apex().records(Type.ZONEMD));
    SignedVersion last = ChangedNames.sign(zone, swap, plan, false);
    if (version.delta() == null) {
      return new SignedVersion(last.zone(), null);
    }
    ZoneEditor both = new ZoneEditor(requireNonNull(served));
    both.apply(version.delta());
    both.apply(requireNonNull(last.delta()));
    return new SignedVersion(last.zone(), both.netChange());
  }

  private static boolean hasSigners(Zone zone, SigningPlan plan) {
    return tags(zone, Type.SOA).equals(tags(plan.zoneSigners()))
        && (!zone.isSigned() || denialOf(zone) == plan.denial());
  }

  private static boolean hasKeys(Zone zone, SigningPlan plan) {
    return zone.apex().records().stream()
        .filter(record -> OwnedTypes.isOfKeys(record.type()))
        .collect(Collectors.toSet())
        .equals(Set.copyOf(plan.apex()));
  }

  private static Denial denialOf(Zone zone) {
    if (zone.nsec3() == null) {
      return Denial.NSEC;
    }
    List<ResourceRecord> link =
        zone.records(new Links(zone, Denial.NSEC3).ownerFor(zone.origin()), Type.NSEC3);
    return !link.isEmpty() && link.get(0).rdata()[1] != 0 ? Denial.OPT_OUT : Denial.NSEC3;
  }

  private static Set<Integer> tags(List<SigningKey> keys) {
    return keys.stream().map(SigningKey::tag).collect(Collectors.toSet());
  }

  private static Set<Integer> tags(Zone zone, int type) {
    return zone.apex().records(Type.RRSIG).stream()
        .map(ResourceRecord::rdata)
        .filter(rdata -> Octets.u16(rdata, 0) == type)
        .map(rdata -> Octets.u16(rdata, Rrsigs.TAG))
        .collect(Collectors.toSet());
  }

  /** Caches hold unsigned answers too, and those must be gone before a DS is offered. */
  private long unsignedTtl() {
    if (served == null || (keys.step().signs() && !isFirst())) {
      return 0;
    }
    return StreamSupport.stream(served.nodes().spliterator(), false)
        .flatMap(node -> node.records().stream())
        .mapToLong(ResourceRecord::ttl)
        .max()
        .orElse(0);
  }

  /** Of the new signatures over the zone's data. */
  private static long largestTtl(SignedVersion version) {
    Delta delta = version.delta();
    Stream<ResourceRecord> signatures =
        delta != null
            ? delta.added().stream().filter(record -> record.type() == Type.RRSIG)
            : StreamSupport.stream(version.zone().nodes().spliterator(), false)
                .flatMap(node -> node.records(Type.RRSIG).stream());
    return signatures
        .filter(record -> !OwnedTypes.isOfKeys(Octets.u16(record.rdata(), 0)))
        .mapToLong(ResourceRecord::ttl)
        .max()
        .orElse(0);
  }
}
