package org.zoneferry.simulation;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** One seeded run: a chain or a diamond of servers, a stretch of faults, and then calm. */
public final class Simulation {
  private static final int FAULTS = 60;
  private static final int CHAINS = 2;
  private static final Duration TO_CONVERGE = Duration.ofMinutes(5);
  private static final Duration GLANCE = Duration.ofSeconds(5);

  /** For each secondary, the hosts that it follows; 0 is the origin. */
  private static final int[][][] SHAPES = {
    {{0}, {1}},
    {{0}, {1}, {2}},
    {{0}, {0}, {1, 2}},
    {{0}, {0}, {1, 2}, {3}},
    {{0}, {1, 0}, {2, 1}},
    {{0, 2}, {0, 1}, {2, 1}},
  };

  private final World world;
  private final Origin origin;
  private final List<SecondaryHost> secondaries = new ArrayList<>();

  private Simulation(long seed) {
    world = new World(seed);
    origin = new Origin(world);
    // Only along a chain can a server know which version of a reused serial its client has.
    int[][] shape =
        SHAPES[world.random.nextInt(world.theme == World.Theme.REUSE ? CHAINS : SHAPES.length)];
    List<Host> hosts = new ArrayList<>(List.of(origin));
    for (int i = 0; i < shape.length; i++) {
      secondaries.add(new SecondaryHost(world, origin, i + 2));
    }
    hosts.addAll(secondaries);
    hosts.forEach(world::add);
    for (int i = 0; i < shape.length; i++) {
      for (int upstream : shape[i]) {
        secondaries.get(i).primaries.add(hosts.get(upstream).peer);
        if (world.chance(0.8)) {
          hosts.get(upstream).secondaries.add(secondaries.get(i).peer);
        }
      }
    }
  }

  /** Arguments: the first seed, and how many to run. */
  public static void main(String[] arguments) {
    long seeds = Long.parseLong(arguments[1]);
    System.out.println(
        "simulation: " + seeds + " seeds passed: " + run(Long.parseLong(arguments[0]), seeds));
  }

  /** Returns what happened in all the runs together. */
  static Map<World.Figure, Long> run(long firstSeed, long seeds) {
    var log = ((LoggerContext) LoggerFactory.getILoggerFactory()).getLogger("org.zoneferry");
    Level usual = log.getLevel();
    log.setLevel(Level.OFF);
    Map<World.Figure, Long> figures = new EnumMap<>(World.Figure.class);
    try {
      for (long seed = firstSeed; seed < firstSeed + seeds; seed++) {
        run(seed).forEach((figure, count) -> figures.merge(figure, count, Long::sum));
      }
    } finally {
      log.setLevel(usual);
    }
    return figures;
  }

  private static Map<World.Figure, Long> run(long seed) {
    try {
      Simulation simulation = new Simulation(seed);
      simulation.secondaries.forEach(SecondaryHost::boot);
      simulation.storm();
      simulation.calm();
      simulation.leap();
      if (simulation.world.theme == World.Theme.PLAIN) {
        new UpdatedPrimary(new World(seed))
            .run()
            .forEach((figure, count) -> simulation.world.figures.merge(figure, count, Long::sum));
      }
      return simulation.world.figures;
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(
          e.getMessage() + "; repeat with SEED=" + seed + " RUNS=1 ops/prove simulation", e);
    }
  }

  private void storm() {
    for (int i = 0; i < FAULTS; i++) {
      SecondaryHost victim = secondaries.get(world.random.nextInt(secondaries.size()));
      Duration outage = world.upTo(world.chance(0.3) ? 2 * origin.expire.toMillis() : 5000);
      switch (world.random.nextInt(14)) {
        case 0 ->
            world.setWeather(
                world.chance(0.5) ? 0 : world.random.nextDouble(0.5), world.random.nextDouble(0.5));
        case 1, 2 ->
            world.cut(
                victim,
                world.at(victim.primaries.get(world.random.nextInt(victim.primaries.size()))),
                outage);
        case 3 -> victim.crash(outage);
        case 4 ->
            victim.stepClock(
                world
                    .upTo(world.chance(0.2) ? 86_400_000 : 60_000)
                    .plusSeconds(2)
                    .multipliedBy(world.chance(0.5) ? 1 : -1));
        case 5 ->
            victim.glitchClock(
                Duration.ofDays(world.random.nextLong(10, 40))
                    .multipliedBy(world.chance(0.5) ? 1 : -1),
                world.upTo(world.chance(0.5) ? 900 : 10_000));
        case 6, 7, 8 -> playTheme(victim);
        default -> origin.publishChange();
      }
      // Half of the faults strike while the last event's transfers and commits are under way.
      world.queue.runFor(world.upTo(world.chance(0.5) ? 300 : 20_000));
    }
  }

  private void playTheme(SecondaryHost victim) {
    if (world.theme == World.Theme.REUSE && world.chance(0.7)) {
      origin.reuseSerial();
      secondaries.get(0).refresh(World.ZONE, true);
    } else if (world.theme == World.Theme.DROPS && world.chance(0.4)) {
      boolean listed = world.chance(0.6);
      if (!listed) {
        world.count(World.Figure.DROPPED_MEMBERS);
      }
      origin.list(listed);
      victim.refresh(World.CATALOG, false);
    } else {
      SecondaryHost.Role[] roles = SecondaryHost.Role.values();
      victim.reconfigure(roles[world.random.nextInt(world.theme.mayLoseTheZone() ? 3 : 2)]);
    }
  }

  /** All must reach the last version, and still serve it when it would otherwise have expired. */
  private void calm() {
    world.heal();
    origin.list(true);
    for (SecondaryHost secondary : secondaries) {
      secondary.boot();
      secondary.reconfigure(SecondaryHost.Role.CONFIGURED);
    }
    Duration agreed = Duration.ZERO;
    for (Duration calm = Duration.ZERO;
        agreed.compareTo(origin.expire) <= 0;
        calm = calm.plus(GLANCE)) {
      world.queue.runFor(GLANCE);
      agreed = agreed.plus(GLANCE);
      for (SecondaryHost secondary : secondaries) {
        if (!secondary.answersWith(origin.serial())) {
          agreed = Duration.ZERO;
          if (calm.compareTo(TO_CONVERGE) > 0) {
            throw secondary.auditor.violation(
                "has not converged on serial " + origin.serial() + ": " + secondary.status());
          }
        }
      }
    }
  }

  /** Once all agree, any rise of the serial is followed at the next refresh, not after expiry. */
  private void leap() {
    origin.publishChange(world.random.nextInt(1, Integer.MAX_VALUE));
    world.queue.runFor(origin.expire.dividedBy(2).plusSeconds(2));
    SecondaryHost nearest = secondaries.get(0);
    if (!nearest.answersWith(origin.serial())) {
      throw nearest.auditor.violation("did not follow to serial " + origin.serial());
    }
  }
}
