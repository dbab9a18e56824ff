package org.zoneferry.sign.keys;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.SignSettings;
import org.zoneferry.config.SignSettings.Algorithm;
import org.zoneferry.config.SignSettings.Denial;
import org.zoneferry.dns.Serial;
import org.zoneferry.sign.crypto.SigningException;
import org.zoneferry.sign.crypto.SigningKey;
import org.zoneferry.sign.keys.HeldKey.Role;
import org.zoneferry.sign.keys.HeldKey.Standing;
import org.zoneferry.store.SavedSigning;

/**
 * A zone's keys and all that is durable of their state.
 *
 * @param generation rises with every change
 * @param offered whether CDS and CDNSKEY are published
 * @param denial as last set, for when the settings are removed too early
 */
public record Keychain(
    long generation,
    List<HeldKey> keys,
    KeyStep step,
    StepProgress progress,
    boolean offered,
    CacheTimes ttls,
    Denial denial)
    implements SavedSigning.Secret {
  /** The first keys of a zone. Their flags tell a KSK and a ZSK from single keys. */
  public static Keychain of(List<SigningKey> keys, long generation, Instant now) {
    List<HeldKey> held = new ArrayList<>();
    for (SigningKey key : keys) {
      boolean split =
          keys.stream()
              .anyMatch(
                  other ->
                      other.algorithm() == key.algorithm()
                          && other.isEntryPoint() != key.isEntryPoint());
      if (held.stream().anyMatch(other -> other.key().tag() == key.tag())) {
        throw new SigningException("two keys have the tag " + key.tag() + ": leave one out");
      }
      held.add(
          new HeldKey(
              key,
              !split ? Role.SINGLE : key.isEntryPoint() ? Role.KSK : Role.ZSK,
              Standing.STAYING,
              now));
    }
    return new Keychain(
        generation,
        List.copyOf(held),
        KeyStep.INTRODUCING,
        StepProgress.from(now),
        false,
        CacheTimes.NONE,
        Denial.NSEC);
  }

  @Override
  public String reveal() {
    return KeychainText.reveal(this);
  }

  /** Whether evidence for the other's step counts for this one's. */
  public boolean isAtStepOf(Keychain other) {
    return step == other.step
        && keys.equals(other.keys)
        && Objects.equals(progress.serial(), other.progress.serial());
  }

  /** These keys in place of any that the zone had, whose TTLs caches may still go by. */
  public Keychain after(@Nullable Keychain old) {
    return old == null
        ? this
        : new Keychain(old.generation + 1, keys, step, progress, offered, old.ttls, denial);
  }

  public boolean isPublished(HeldKey key) {
    return step.signs()
        && switch (key.standing()) {
          case STAYING -> true;
          case INCOMING -> step != KeyStep.PRESIGNING;
          case OUTGOING -> step != KeyStep.WITHDRAWING;
        };
  }

  public boolean signsKeys(HeldKey key) {
    return key.role().signsKeys() && isPublished(key);
  }

  public boolean signsZone(HeldKey key) {
    return step.signs() && key.role().signsZone() && (changesAlgorithm() || isInForce(key));
  }

  /** Whether the parent should have its DS. In a rollover that is the successor alone. */
  public boolean isOffered(HeldKey key) {
    return offered
        && step.signs()
        && step != KeyStep.UNSIGNING
        && key.role().signsKeys()
        && isInForce(key);
  }

  public List<SigningKey> those(Predicate<HeldKey> test) {
    return keys.stream().filter(test).map(HeldKey::key).toList();
  }

  /** The settings to go by, also if they were removed while the zone must stay signed. */
  public SignSettings under(@Nullable SignSettings set) {
    SignSettings usual = SignSettings.DEFAULTS;
    return set != null
        ? set
        : new SignSettings(
            null,
            null,
            denial,
            usual.signatureLifetime(),
            null,
            null,
            Duration.ofSeconds(ttls.keys()),
            usual.propagationDelay(),
            List.of(),
            usual.parentCheck(),
            null);
  }

  /** After a version was signed, whose largest new TTL is given. */
  public Keychain used(Serial serial, boolean showsNewKeys, long ttl, SignSettings settings) {
    StepProgress next =
        showsNewKeys || progress.serial() == null
            ? new StepProgress(progress.began(), serial, null, progress.parentAgreed())
            : progress;
    // A validator keeps nothing past the expiry of its signature (RFC 4035 section 5.3.3).
    CacheTimes times =
        ttls.atLeast(
            Math.min(ttl, settings.signatureLifetime().toSeconds()),
            settings.dnskeyTtl().toSeconds(),
            0);
    return next.equals(progress) && times.equals(ttls) && denial == settings.denial()
        ? this
        : new Keychain(generation + 1, keys, step, next, offered, times, settings.denial());
  }

  Keychain with(StepProgress next, CacheTimes times) {
    return next.equals(progress) && times.equals(ttls)
        ? this
        : new Keychain(generation + 1, keys, step, next, offered, times, denial);
  }

  Keychain taking(KeyStep next, List<HeldKey> held, boolean offer, Instant now) {
    return new Keychain(
        generation + 1, List.copyOf(held), next, StepProgress.from(now), offer, ttls, denial);
  }

  Algorithm algorithm() {
    return keys.get(keys.size() - 1).key().algorithm();
  }

  boolean isSplit() {
    return keys.get(keys.size() - 1).role() != Role.SINGLE;
  }

  boolean changesAlgorithm() {
    return keys.stream().anyMatch(key -> key.key().algorithm() != algorithm());
  }

  boolean replaces(Predicate<Role> role) {
    return keys.stream()
        .anyMatch(key -> key.standing() == Standing.OUTGOING && role.test(key.role()));
  }

  /** Whether the step cannot end without a change at the parent. */
  public boolean needsParent() {
    return step == KeyStep.UNSIGNING || (step == KeyStep.SWITCHING && replaces(Role::signsKeys));
  }

  private boolean isInForce(HeldKey key) {
    boolean switched = step == KeyStep.SWITCHING || step == KeyStep.WITHDRAWING;
    return key.standing() != (switched ? Standing.OUTGOING : Standing.INCOMING);
  }
}
