package org.zoneferry.simulation;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.Consumer;
import org.zoneferry.dns.Name;
import org.zoneferry.loop.ControlLoop;
import org.zoneferry.replication.Timers;

/** The zone's alarm. It rings a little late, and does not notice a step of the clock. */
final class VirtualTimers implements Timers {
  static final Duration MAX_LATENESS = Duration.ofMillis(50);

  private final World world;
  private final Life life;
  private final InstantSource clock;
  private Consumer<Name> action;
  private ControlLoop.Cancellable alarm = () -> {};

  VirtualTimers(World world, Life life, InstantSource clock) {
    this.world = world;
    this.life = life;
    this.clock = clock;
  }

  @Override
  public void onAlarm(Consumer<Name> newAction) {
    action = newAction;
  }

  @Override
  public void set(Name zone, Instant time) {
    alarm.cancel();
    if (time != null) {
      Duration lateness = world.upTo(MAX_LATENESS.toMillis());
      alarm =
          life.after(
              Duration.between(clock.instant(), time).plus(lateness), () -> action.accept(zone));
    }
  }
}
