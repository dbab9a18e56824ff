package org.zoneferry.simulation;

import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Name;

/** What the hosts of one run share: time, chance, and the state of the network. */
final class World {
  static final Name ZONE = Name.parse("simulated.test");
  static final Name CATALOG = Name.parse("catalog.test");
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

  final EventQueue queue = new EventQueue();
  final SplittableRandom random;
  final Theme theme;
  final Map<Figure, Long> figures = new EnumMap<>(Figure.class);
  private final Map<String, Host> hosts = new HashMap<>();
  private final Map<Set<Host>, Long> cutUntil = new HashMap<>();
  private double loss;
  private double slowness;

  /** What happened in a run, to show that it tested something. */
  enum Figure {
    PUBLISHED,
    SERIAL_WRAPS,
    AXFRS,
    IXFRS,
    LOST_EXCHANGES,
    CUTS,
    RESTARTS,
    LOST_COMMITS,
    CLOCK_STEPS,
    EXPIRIES,
    FOLDS,
    GLITCHES,
    SHORT_EXPIRES,
    REUSED_SERIALS,
    RECONFIGURATIONS,
    DROPPED_MEMBERS,
    UPDATES_ACKNOWLEDGED,
    UPDATES_REFUSED,
    RECORDS_EXPIRED,
    FILE_EDITS
  }

  /** What a run has besides the faults that all have. Each theme is judged by its own rules. */
  enum Theme {
    PLAIN,
    /** The origin gives new records an old serial, as after a restore from a backup. */
    REUSE,
    /** The zone moves between the configuration and a catalog zone. */
    MOVES,
    /** As well, allow-names is wrong at times. */
    MISTAKES,
    /** As well, the catalog zone drops the zone at times. */
    DROPS;

    boolean hasCatalog() {
      return this == MOVES || mayLoseTheZone();
    }

    boolean mayLoseTheZone() {
      return this == MISTAKES || this == DROPS;
    }
  }

  World(long seed) {
    this(seed, Theme.values()[Math.floorMod(seed, Theme.values().length)]);
  }

  World(long seed, Theme theme) {
    random = new SplittableRandom(seed);
    this.theme = theme;
  }

  Instant trueTime() {
    return START.plusNanos(queue.now());
  }

  void count(Figure figure) {
    figures.merge(figure, 1L, Long::sum);
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  Duration upTo(long millis) {
    return Duration.ofMillis(random.nextLong(millis + 1));
  }

  /** How long a packet, a commit or a worker takes: mostly a moment, but at times seconds. */
  Duration latency() {
    return upTo(chance(slowness) ? 2000 : 20);
  }

  void add(Host host) {
    hosts.put(host.peer.host(), host);
  }

  Host at(Peer peer) {
    return hosts.get(peer.host());
  }

  void setWeather(double newLoss, double newSlowness) {
    loss = newLoss;
    slowness = newSlowness;
  }

  void cut(Host a, Host b, Duration time) {
    count(Figure.CUTS);
    cutUntil.put(Set.of(a, b), queue.now() + time.toNanos());
  }

  boolean carries(Host from, Host to) {
    return cutUntil.getOrDefault(Set.of(from, to), 0L) <= queue.now() && !chance(loss);
  }

  void heal() {
    setWeather(0, 0);
    cutUntil.clear();
  }
}
