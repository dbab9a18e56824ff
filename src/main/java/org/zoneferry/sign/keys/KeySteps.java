package org.zoneferry.sign.keys;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.SignSettings;
import org.zoneferry.dns.Name;
import org.zoneferry.sign.keys.HeldKey.Role;
import org.zoneferry.sign.keys.HeldKey.Standing;

/**
 * The rules by which one step follows another. A step ends once every secondary has it, the
 * propagation delay has passed, and caches have dropped what it replaced.
 */
public final class KeySteps {
  private KeySteps() {}

  /** The state after a look at the world. It is the same object if nothing changed. */
  public static Keychain advance(
      Keychain before, Name zone, @Nullable SignSettings set, Evidence evidence, Instant now) {
    if (!before.step().signs()) {
      return set == null && before.step() == KeyStep.INSECURE
          ? before.taking(KeyStep.OFF, before.keys(), false, now)
          : before;
    }
    SignSettings settings = before.under(set);
    Keychain chain = noting(before, zone, evidence, now);
    if (endOfStep(chain, settings).filter(end -> !end.isAfter(now)).isPresent()) {
      return following(chain, now);
    }
    return Rollovers.isAtRest(chain) ? Rollovers.startDue(chain, settings, now) : chain;
  }

  /** When the step may end; empty while it waits for a server, or for nothing. */
  public static Optional<Instant> endOfStep(Keychain chain, SignSettings settings) {
    Instant spread = chain.progress().spread();
    Instant agreed = chain.progress().parentAgreed();
    if (spread == null
        || !awaitsSecondaries(chain.step())
        || (chain.needsParent() && agreed == null)) {
      return Optional.empty();
    }
    Instant end = spread.plusSeconds(cacheTime(chain));
    if (agreed != null && agreed.plusSeconds(chain.ttls().ds()).isAfter(end)) {
      end = agreed.plusSeconds(chain.ttls().ds());
    }
    return Optional.of(end.plus(settings.propagationDelay()));
  }

  /** When a key's age next starts a rollover. */
  public static Optional<Instant> nextRollover(Keychain chain, SignSettings settings) {
    return chain.keys().stream()
        .filter(key -> Rollovers.isAtRest(chain))
        .flatMap(key -> Rollovers.endOf(key, settings).stream())
        .min(Comparator.naturalOrder());
  }

  public static boolean awaitsSecondaries(Keychain chain) {
    return awaitsSecondaries(chain.step()) && chain.progress().spread() == null;
  }

  private static boolean awaitsSecondaries(KeyStep step) {
    return step.signs() && step != KeyStep.STEADY;
  }

  private static long cacheTime(Keychain chain) {
    CacheTimes ttls = chain.ttls();
    long step =
        switch (chain.step()) {
          case PRESIGNING -> ttls.data();
          case PUBLISHING, WITHDRAWING -> ttls.keys();
          case SWITCHING -> chain.replaces(Role::signsZone) ? ttls.data() : 0;
          default -> 0;
        };
    return chain.offered() ? step : Math.max(ttls.data(), ttls.keys());
  }

  private static Keychain noting(Keychain chain, Name zone, Evidence evidence, Instant now) {
    StepProgress it = chain.progress();
    Instant spread =
        awaitsSecondaries(chain) && it.serial() != null && evidence.lagging().isEmpty()
            ? now
            : it.spread();
    Instant agreed = it.parentAgreed();
    if (chain.needsParent()) {
      // Silence is no reason to doubt what was seen, but a server that has gone back is.
      List<Evidence.Parent> heard =
          evidence.parents().stream().filter(parent -> parent.ds() != null).toList();
      if (!new Evidence(List.of(), heard).parentsAtOdds(chain, zone).isEmpty()) {
        agreed = null;
      } else if (agreed == null && !heard.isEmpty() && heard.size() == evidence.parents().size()) {
        agreed = now;
      }
    }
    return chain.with(
        new StepProgress(it.began(), it.serial(), spread, agreed),
        chain.ttls().atLeast(0, 0, evidence.dsTtl()));
  }

  private static Keychain following(Keychain chain, Instant now) {
    KeyStep next =
        switch (chain.step()) {
          case PRESIGNING -> KeyStep.PUBLISHING;
          case PUBLISHING -> KeyStep.SWITCHING;
          case SWITCHING -> KeyStep.WITHDRAWING;
          case UNSIGNING -> KeyStep.INSECURE;
          default -> KeyStep.STEADY;
        };
    List<HeldKey> keys =
        next != KeyStep.STEADY
            ? chain.keys()
            : chain.keys().stream()
                .filter(key -> key.standing() != Standing.OUTGOING)
                .map(key -> key.as(Standing.STAYING))
                .toList();
    return chain.taking(next, keys, true, now);
  }
}
