package org.zoneferry.replication.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.loop.Moment;

class RefreshRulesTest {
  private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
  private static final Soa USUAL = soa(3600, 600, 86400);

  private final RefreshRules rules =
      new RefreshRules(ZoneSettings.TimerBounds.DEFAULTS, true, new SplittableRandom(1));

  @Test
  void jitterOnlyShortens() {
    List<Long> waits =
        Stream.generate(() -> seconds(rules.renewed(USUAL, null, at(NOW)).nextCheck()))
            .limit(500)
            .toList();
    assertThat(waits).allMatch(wait -> wait >= 3240 && wait <= 3600);
    assertThat(new HashSet<>(waits)).hasSizeGreaterThan(100);
  }

  @Test
  void extremeTimersNeitherSpinNorOverflow() {
    assertThat(rules.renewed(soa(0, 0, 0), null, at(NOW)).nextCheck()).isAfter(NOW.plusSeconds(1));
    Freshness slow = rules.renewed(soa(0xffff_ffffL, 0xffff_ffffL, 2147483646), null, at(NOW));
    assertThat(seconds(slow.expires())).isEqualTo(2147483646);
    assertThat(seconds(slow.nextCheck())).isLessThanOrEqualTo(86400);
    assertThat(
            seconds(
                rules.failed(slow, soa(1, 0xffff_ffffL, 2147483646), false, at(NOW)).nextCheck()))
        .isLessThanOrEqualTo(3600);
  }

  @Test
  void aZoneWhoseSerialNeverChangesNeverExpiresEvenIfRefreshExceedsExpire() {
    Soa careless = soa(86400, 600, 3600);
    Freshness state = rules.renewed(careless, null, at(NOW));
    while (state.nextCheck().isBefore(NOW.plus(Duration.ofDays(30)))) {
      assertThat(state.isExpired(at(state.nextCheck()))).isFalse();
      state = rules.confirmed(state, careless, null, at(state.nextCheck()));
    }
  }

  @Test
  void aFirstTransferIsRetriedFromOneSecondUpToACapForEver() {
    Freshness state = rules.restored(null, null, null, at(NOW));
    List<Long> waits = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      state = rules.failed(state, null, false, at(NOW));
      waits.add(Duration.between(NOW, state.nextCheck()).toMillis());
    }
    assertThat(waits.get(0)).isBetween(900L, 1000L);
    assertThat(waits.subList(0, 6)).isSorted();
    assertThat(waits.subList(6, 100)).allMatch(wait -> wait >= 54_000 && wait <= 60_000);
  }

  @Test
  void aFailureUsesTheRetryTimerAndLeavesExpiryAlone() {
    Freshness good = rules.renewed(USUAL, null, at(NOW));
    Freshness failed = rules.failed(good, USUAL, false, at(NOW));
    assertThat(seconds(failed.nextCheck())).isBetween(540L, 600L);
    assertThat(failed.expires()).isEqualTo(good.expires());
    assertThat(seconds(rules.failed(good, USUAL, true, at(NOW)).nextCheck()))
        .as("a local fault")
        .isLessThanOrEqualTo(1);
  }

  @Test
  void aPeersExpiryLimitsANewVersionAndOnlyProlongsAnOldOne() {
    Freshness fetched = rules.renewed(USUAL, vouch(100), at(NOW));
    assertThat(seconds(fetched.expires())).isEqualTo(100);
    assertThat(seconds(rules.confirmed(fetched, USUAL, vouch(50), at(NOW)).expires()))
        .isEqualTo(100);
    assertThat(seconds(rules.confirmed(fetched, USUAL, vouch(500), at(NOW)).expires()))
        .isEqualTo(500);
    assertThat(seconds(rules.confirmed(fetched, USUAL, vouch(999_999), at(NOW)).expires()))
        .isEqualTo(86400);
  }

  @Test
  void aRestartCountsDowntimeAndDistrustsTheFuture() {
    assertThat(
            rules
                .restored(USUAL, NOW.minusSeconds(86399), NOW.plusSeconds(1), at(NOW))
                .isExpired(at(NOW)))
        .isFalse();
    assertThat(
            rules
                .restored(USUAL, NOW.minusSeconds(86401), NOW.minusSeconds(1), at(NOW))
                .isExpired(at(NOW)))
        .isTrue();
    assertThat(
            rules
                .restored(USUAL, NOW.plusSeconds(600), NOW.plusSeconds(87000), at(NOW))
                .isExpired(at(NOW)))
        .isTrue();
  }

  @Test
  void minExpireLengthensAPrimarysTimeButNeverASecondarys() {
    Soa brief = soa(1, 1, 1);
    assertThat(seconds(rules.renewed(brief, new Vouch(NOW, null), at(NOW)).expires())).isEqualTo(3);
    assertThat(seconds(rules.renewed(brief, vouch(1), at(NOW)).expires())).isEqualTo(1);
  }

  private static Moment at(Instant time) {
    return new Moment(time, time, Duration.ZERO, List.of());
  }

  private static Vouch vouch(long seconds) {
    return new Vouch(NOW, Duration.ofSeconds(seconds));
  }

  private static Soa soa(long refresh, long retry, long expire) {
    return new Soa(new Serial(1), refresh, retry, expire, 60);
  }

  private static long seconds(Instant time) {
    return Duration.between(NOW, time).toSeconds();
  }
}
