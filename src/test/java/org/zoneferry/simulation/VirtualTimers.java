package org.zoneferry.simulation;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.zoneferry.dns.Name;
import org.zoneferry.loop.ControlLoop;
import org.zoneferry.loop.Timers;

/** The zones' alarms. They ring a little late, and do not notice a step of the clock. */
final class VirtualTimers implements Timers {
  static final Duration MAX_LATENESS = Duration.ofMillis(50);

  private final World world;
  private final Life life;
  private final InstantSource clock;
  private final Map<Name, ControlLoop.Cancellable> alarms = new HashMap<>();
  private Consumer<Name> action;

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
    alarms.getOrDefault(zone, () -> {}).cancel();
    if (time != null) {
      Duration delay =
          Duration.between(clock.instant(), time).plus(world.upTo(MAX_LATENESS.toMillis()));
      alarms.put(zone, life.after(delay, () -> action.accept(zone)));
    }
  }
}
