package org.zoneferry.sign.keys;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.SignSettings;
import org.zoneferry.dns.Name;

/**
 * What the last look at a zone's keys found. It lasts until they or the settings change.
 *
 * @param awaits what the next step waits for, in words
 * @param from the servers that it waits for
 * @param until when that wait ends, if only time is left to wait for
 * @param fault why the zone could not be signed
 */
public record Outlook(
    List<HeldKey> keys,
    KeyStep step,
    @Nullable SignSettings settings,
    Instant nextLook,
    @Nullable String awaits,
    List<String> from,
    @Nullable Instant until,
    boolean overdue,
    boolean foreignDs,
    @Nullable String fault) {
  private static final Duration SOON = Duration.ofSeconds(1);
  private static final Duration RETRY = Duration.ofSeconds(30);
  private static final Duration OVERDUE_SECONDARY = Duration.ofDays(1);
  private static final Duration OVERDUE_PARENT = Duration.ofDays(7);

  public static Outlook of(
      Keychain chain,
      Name zone,
      @Nullable SignSettings set,
      Evidence evidence,
      @Nullable String fault,
      Instant now) {
    SignSettings settings = chain.under(set);
    Duration age = Duration.between(chain.progress().began(), now);
    Instant next = now.plus(settings.parentCheck());
    Instant until = KeySteps.endOfStep(chain, settings).orElse(null);
    Instant rollover = KeySteps.nextRollover(chain, settings).orElse(null);
    String awaits = until == null ? null : "caches to drop what came before";
    List<String> from = List.of();
    boolean overdue = false;
    if (KeySteps.awaitsSecondaries(chain)) {
      awaits = "the secondaries to serve serial " + chain.progress().serial();
      from = evidence.lagging();
      overdue = age.compareTo(OVERDUE_SECONDARY) > 0;
      next = earlier(next, now.plus(age.compareTo(RETRY) < 0 ? SOON : RETRY));
    } else if (chain.needsParent() && until == null) {
      awaits =
          (chain.step() == KeyStep.UNSIGNING
                  ? "the parent to delete the DS"
                  : "the parent to serve the new DS")
              + (evidence.parents().isEmpty() ? ", and then ds --seen" : "");
      from = evidence.parentsAtOdds(chain, zone);
      overdue = age.compareTo(OVERDUE_PARENT) > 0;
    } else if (until == null && rollover != null) {
      awaits = "the end of a key's lifetime";
      until = rollover;
    }
    next = fault != null ? now.plus(RETRY) : earlier(earlier(next, until), rollover);
    return new Outlook(
        chain.keys(),
        chain.step(),
        set,
        next,
        awaits,
        from,
        until,
        overdue,
        evidence.showsForeignDs(chain),
        fault);
  }

  /** When a zone next needs a look, given the last one and when its first signature expires. */
  public static Instant due(
      Keychain chain,
      @Nullable SignSettings set,
      @Nullable Outlook last,
      @Nullable Instant expiry) {
    if (last == null || !last.isOf(chain) || !Objects.equals(last.settings, set)) {
      return Instant.EPOCH;
    }
    return expiry == null || last.fault != null
        ? last.nextLook
        : earlier(last.nextLook, renewalOf(expiry, chain.under(set)));
  }

  public static Instant renewalOf(Instant expiry, SignSettings settings) {
    return expiry.minus(settings.signatureLifetime().dividedBy(2));
  }

  public boolean isOf(Keychain chain) {
    return step == chain.step() && keys.equals(chain.keys());
  }

  /** What the operator must act on. */
  public List<String> alarms() {
    List<String> alarms = new ArrayList<>();
    if (fault != null) {
      alarms.add("signing failed, so the last good version stays: " + fault);
    }
    if (settings == null && step.signs() && step != KeyStep.UNSIGNING) {
      alarms.add(
          "sign was removed, but the parent may have a DS, so the zone stays signed: set it again, or run unsign");
    }
    if (foreignDs) {
      alarms.add(
          "the parent's DS fits none of the zone's keys, so validators refuse the zone: restore the keys, or replace the DS");
    }
    if (overdue) {
      alarms.add("a key step is overdue: it waits for " + describe());
    }
    return alarms;
  }

  public @Nullable String describe() {
    return awaits == null
        ? null
        : awaits
            + (from.isEmpty() ? "" : " (" + String.join(", ", from) + ")")
            + (until == null ? "" : ", until " + until.truncatedTo(ChronoUnit.SECONDS));
  }

  private static Instant earlier(Instant one, @Nullable Instant other) {
    return other != null && other.isBefore(one) ? other : one;
  }
}
