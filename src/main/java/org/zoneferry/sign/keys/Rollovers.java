package org.zoneferry.sign.keys;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.zoneferry.config.SignSettings;
import org.zoneferry.config.SignSettings.Algorithm;
import org.zoneferry.dns.Name;
import org.zoneferry.sign.crypto.BindKeyFiles;
import org.zoneferry.sign.crypto.SigningException;
import org.zoneferry.sign.crypto.SigningKey;
import org.zoneferry.sign.keys.HeldKey.Role;
import org.zoneferry.sign.keys.HeldKey.Standing;

/** What starts a change of keys, whether the settings, their age or an operator. */
public final class Rollovers {
  /** For a DS whose TTL was never seen. Few parents use more. */
  private static final Duration USUAL_DS_TTL = Duration.ofDays(1);

  private Rollovers() {}

  /** A zone's first keys: those of {@code import-keys}, or else new ones. */
  public static Keychain first(Name zone, SignSettings settings, long generation, Instant now) {
    Path folder = settings.importKeys();
    if (folder != null) {
      List<SigningKey> keys = BindKeyFiles.read(folder, zone, now);
      if (keys.isEmpty()) {
        throw new SigningException(
            "sign.import-keys: "
                + folder
                + " has no key of this zone: put its K*.key and K*.private files there");
      }
      return Keychain.of(keys, generation, now);
    }
    List<HeldKey> made =
        with(
            List.of(),
            roles(Boolean.TRUE.equals(settings.split())),
            requireNonNullElse(settings.algorithm(), Algorithm.ECDSAP256SHA256),
            now);
    return Keychain.of(made.stream().map(HeldKey::key).toList(), generation, now);
  }

  /** Starts to replace the keys that sign the DNSKEY set, or those that sign the rest. */
  public static Keychain start(Keychain chain, boolean ksk, Instant now) {
    requireRest(chain);
    if (!ksk && !chain.isSplit()) {
      throw new SigningException("the zone has a single key, which --ksk rolls");
    }
    if (chain.changesAlgorithm()) {
      return replaceAll(chain, chain.algorithm(), chain.isSplit(), now);
    }
    Role role = !chain.isSplit() ? Role.SINGLE : ksk ? Role.KSK : Role.ZSK;
    return replace(chain, key -> key.role() == role, List.of(role), chain.algorithm(), now);
  }

  /** Starts going insecure. The signatures stay until the DS has left all caches. */
  public static Keychain unsign(Keychain chain, Instant now) {
    requireRest(chain);
    return chain.taking(KeyStep.UNSIGNING, chain.keys(), true, now);
  }

  /** The operator vouches for the parent. The wait for caches still follows. */
  public static Keychain parentSeen(Keychain chain, Instant now) {
    if (!chain.needsParent()) {
      return chain;
    }
    StepProgress it = chain.progress();
    return chain.with(
        new StepProgress(
            it.began(), it.serial(), it.spread(), requireNonNullElse(it.parentAgreed(), now)),
        chain.ttls().atLeast(0, 0, chain.ttls().ds() == 0 ? USUAL_DS_TTL.toSeconds() : 0));
  }

  /** Starts what the settings or the keys' ages call for, if anything. */
  static Keychain startDue(Keychain chain, SignSettings settings, Instant now) {
    Algorithm algorithm = requireNonNullElse(settings.algorithm(), chain.algorithm());
    boolean split = requireNonNullElse(settings.split(), chain.isSplit());
    if (algorithm != chain.algorithm() || split != chain.isSplit()) {
      return replaceAll(chain, algorithm, split, now);
    }
    for (HeldKey key : chain.keys()) {
      if (endOf(key, settings).filter(end -> !end.isAfter(now)).isPresent()) {
        return start(chain, key.role().signsKeys(), now);
      }
    }
    return chain;
  }

  static Optional<Instant> endOf(HeldKey key, SignSettings settings) {
    return Optional.ofNullable(
            key.role().signsKeys() ? settings.kskLifetime() : settings.zskLifetime())
        .map(key.since()::plus);
  }

  static boolean isAtRest(Keychain chain) {
    return chain.step() == KeyStep.STEADY || chain.step() == KeyStep.INTRODUCING;
  }

  private static void requireRest(Keychain chain) {
    if (!isAtRest(chain)) {
      throw new SigningException(
          chain.step().signs()
              ? "its keys are still "
                  + chain.step().label()
                  + ": the keys command says what that waits for"
              : "the zone is no longer signed");
    }
  }

  private static Keychain replaceAll(
      Keychain chain, Algorithm algorithm, boolean split, Instant now) {
    return replace(chain, key -> true, roles(split), algorithm, now);
  }

  private static Keychain replace(
      Keychain chain,
      Predicate<HeldKey> leaves,
      List<Role> roles,
      Algorithm algorithm,
      Instant now) {
    List<HeldKey> old =
        chain.keys().stream()
            .map(key -> leaves.test(key) ? key.as(Standing.OUTGOING) : key)
            .toList();
    return chain.taking(
        algorithm == chain.algorithm() ? KeyStep.PUBLISHING : KeyStep.PRESIGNING,
        with(old, roles, algorithm, now),
        chain.offered(),
        now);
  }

  private static List<HeldKey> with(
      List<HeldKey> old, List<Role> roles, Algorithm algorithm, Instant now) {
    List<HeldKey> all = new ArrayList<>(old);
    for (Role role : roles) {
      SigningKey key =
          SigningKey.generate(
              algorithm,
              role.signsKeys(),
              tag -> all.stream().anyMatch(held -> held.key().tag() == tag));
      all.add(new HeldKey(key, role, Standing.INCOMING, now));
    }
    return all;
  }

  private static List<Role> roles(boolean split) {
    return split ? List.of(Role.KSK, Role.ZSK) : List.of(Role.SINGLE);
  }
}
