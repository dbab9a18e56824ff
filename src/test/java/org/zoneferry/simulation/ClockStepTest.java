package org.zoneferry.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.zoneferry.answer.Transport;
import org.zoneferry.replication.state.Phase;
import org.zoneferry.testing.Wire;

/** A secondary that has lost its primary, and whose clock is then set. */
class ClockStepTest {

  private final World world = new World(1, World.Theme.PLAIN);
  private final Origin origin = new Origin(world);
  private final SecondaryHost secondary = new SecondaryHost(world, origin, 2);

  @BeforeEach
  void loseThePrimary() {
    world.add(origin);
    world.add(secondary);
    secondary.primaries.add(origin.peer);
    secondary.boot();
    world.queue.runFor(Duration.ofSeconds(1));
    world.cut(origin, secondary, Duration.ofDays(1));
  }

  @Test
  void aZoneExpiresOnTimeThoughChecksAreQueuedWhenTheClockIsSetBack() {
    world.queue.runFor(origin.expire.minusSeconds(4));
    for (int i = 0; i < 2; i++) {
      secondary.receive(Wire.request(origin.notification()), origin, Transport.UDP, reply -> {});
      world.queue.runFor(Duration.ofMillis(100));
    }

    secondary.stepClock(Duration.ofHours(-1));
    world.queue.runFor(Duration.ofSeconds(10));

    assertThat(secondary.status().state()).isEqualTo(Phase.EXPIRED);
  }

  @Test
  void aLeapForwardExpiresTheZoneUntilItIsUndone() {
    secondary.glitchClock(Duration.ofDays(30), Duration.ofSeconds(3));
    world.queue.runFor(Duration.ofSeconds(2));
    assertThat(secondary.status().state()).isEqualTo(Phase.EXPIRED);

    world.queue.runFor(Duration.ofSeconds(3));
    assertThat(secondary.answersWith(origin.serial())).isTrue();
  }

  @Test
  void aStepBackThatIsUndoneChangesNothingThoughACheckFellInBetween() {
    world.heal();
    secondary.glitchClock(Duration.ofDays(-30), Duration.ofSeconds(3));
    world.queue.runFor(Duration.ofSeconds(2));
    world.cut(origin, secondary, Duration.ofDays(1));

    world.queue.runFor(Duration.ofSeconds(5));
    assertThat(secondary.answersWith(origin.serial())).isTrue();
    assertThat(world.figures).doesNotContainKey(World.Figure.EXPIRIES);
  }

  @Test
  void anExpiredZoneDoesNotComeBackWhenTheClockIsSetBack() {
    world.queue.runFor(origin.expire);

    // In time, a check ends between a step and its discovery.
    for (int i = 0; i < 200; i++) {
      secondary.stepClock(Duration.ofHours(-1));
      world.queue.runFor(world.upTo(60_000).plusSeconds(5));
    }

    assertThat(secondary.status().state()).isEqualTo(Phase.EXPIRED);
    assertThat(world.figures).containsEntry(World.Figure.EXPIRIES, 1L);
  }

  @Test
  void aZoneThatExpiredDuringDowntimeStaysExpiredIfTheClockIsSetBackWhileItIsRestored() {
    secondary.crash(origin.expire.plusSeconds(10));
    world.queue.runFor(origin.expire.plusSeconds(10).plusNanos(1));
    while (secondary.status() == null) {
      world.queue.runFor(Duration.ofNanos(10_000));
    }

    secondary.stepClock(Duration.ofSeconds(-15));
    world.queue.runFor(Duration.ofSeconds(5));

    assertThat(secondary.status().state()).isEqualTo(Phase.EXPIRED);
  }

  @Test
  void aStepIsNotLostIfItIsNoticedBeforeTheStoreHasBeenRead() {
    secondary.crash(Duration.ofDays(1));
    world.queue.runFor(origin.expire.plusSeconds(10));
    secondary.boot();
    secondary.stallDisk(Duration.ofSeconds(3));

    secondary.stepClock(Duration.ofSeconds(-25));
    world.queue.runFor(Duration.ofSeconds(8));

    assertThat(secondary.status().state()).isEqualTo(Phase.EXPIRED);
  }
}
