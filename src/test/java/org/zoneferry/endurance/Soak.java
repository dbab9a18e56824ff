package org.zoneferry.endurance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.zoneferry.testing.TestServer;

/** A primary and a secondary, each a process, under rounds of changes, reloads and queries. */
public final class Soak implements AutoCloseable {
  private static final RollingZone ZONE = new RollingZone("soak.test", 2000, 0);
  private static final RollingZone GUEST = new RollingZone("guest.test", 100, 0);
  private static final Duration ROUND = Duration.ofMillis(250);
  private static final int SAMPLES = 20;
  private static final int UDP_QUERIES = 100;
  private static final int TCP_QUERIES = 5;
  private static final int ROUNDS_PER_TURN = 10;

  final TestServer primary;
  final TestServer secondary;
  private final Random random;
  private long serial = RollingZone.FIRST_SERIAL;
  private int rounds;

  Soak(Path folder, long seed) {
    random = new Random(seed);
    primary = new TestServer(folder.resolve("primary"));
    secondary = new TestServer(folder.resolve("secondary"));
  }

  /** Arguments: the seed, the seconds to run, and a folder to work in. */
  public static void main(String[] arguments) throws IOException {
    try (Soak soak = new Soak(Path.of(arguments[2]), Long.parseLong(arguments[0]))) {
      soak.start();
      soak.runFor(Duration.ofSeconds(Long.parseLong(arguments[1])));
    }
  }

  void start() {
    ZONE.writeTo(primary, serial);
    GUEST.writeTo(primary, serial);
    configure(false);
    primary.spawn(Gauge.JAVA_OPTION);
    secondary.spawn(Gauge.JAVA_OPTION);
    secondary.dig.awaitSerial(ZONE.name(), serial);
  }

  /** One change, followed to the secondary by NOTIFY and IXFR, and then queries of both. */
  void round() {
    ZONE.writeTo(primary, ++serial);
    reload(primary);
    secondary.dig.awaitSerial(ZONE.name(), serial);
    for (TestServer server : List.of(primary, secondary)) {
      for (int i = 0; i < UDP_QUERIES + TCP_QUERIES; i++) {
        ZONE.assertAnswers(
            random.nextInt(ZONE.hosts()),
            serial,
            i < UDP_QUERIES ? server.dig::udp : server.dig::tcp);
      }
    }
    if (++rounds % ROUNDS_PER_TURN == 0) {
      turn(rounds / ROUNDS_PER_TURN % 2 == 1);
    }
  }

  /** The rarer work: whole transfers, a scrape, and a zone that comes and goes. */
  private void turn(boolean withGuest) {
    secondary.must("refresh", ZONE.name(), "--full");
    configure(withGuest);
    for (TestServer server : List.of(primary, secondary)) {
      reload(server);
      assertThat(ZONE.assertWholeAt(server)).isEqualTo(serial);
      assertThat(server.get("/metrics").statusCode()).isEqualTo(200);
      eventually(
          () ->
              assertThat(server.dig.rcode(GUEST.name(), "SOA"))
                  .isEqualTo(withGuest ? "NOERROR" : "REFUSED"));
    }
  }

  private void runFor(Duration time) throws IOException {
    Map<Series, List<Long>> readings = new LinkedHashMap<>();
    long start = System.nanoTime();
    for (int sample = 1; sample <= SAMPLES; sample++) {
      do {
        long next = System.nanoTime() + ROUND.toNanos();
        round();
        LockSupport.parkNanos(next - System.nanoTime());
      } while (System.nanoTime() - start < time.toNanos() / SAMPLES * sample);
      for (TestServer server : List.of(primary, secondary)) {
        for (Gauge gauge : Gauge.values()) {
          readings
              .computeIfAbsent(
                  new Series(server.folder.getFileName().toString(), gauge),
                  series -> new ArrayList<>())
              .add(gauge.read(server));
        }
      }
    }
    System.out.printf(
        "soak: %d s, %d changes and reloads, %d checked queries%n",
        Duration.ofNanos(System.nanoTime() - start).toSeconds(),
        rounds,
        2L * rounds * (UDP_QUERIES + TCP_QUERIES));
    readings.forEach(
        (series, values) ->
            System.out.printf(
                "soak: %-9s %-12s early %6d, late %6d%n",
                series.server, series.gauge, median(values, 1), median(values, 3)));
    assertThat(readings)
        .allSatisfy(
            (series, values) ->
                assertThat(hasLevelledOff(series.gauge, values))
                    .as("%s levels off: %s", series, values)
                    .isTrue());
  }

  /** Compares the last quarter of the readings with the second; the first is for warming up. */
  static boolean hasLevelledOff(Gauge gauge, List<Long> readings) {
    return median(readings, 3) <= gauge.ceiling(median(readings, 1));
  }

  private static long median(List<Long> readings, int quarter) {
    int size = readings.size() / 4;
    return readings.subList(quarter * size, (quarter + 1) * size).stream()
        .sorted()
        .toList()
        .get(size / 2);
  }

  private void configure(boolean withGuest) {
    List<RollingZone> zones = withGuest ? List.of(ZONE, GUEST) : List.of(ZONE);
    String form =
        TestServer.KEYS
            + "defaults: {allow-transfer: 127.0.0.1, history: {max-versions: 20}, %s: {address: \"%s\", key: xfr}}\nzones: %s";
    primary.configure(
        form.formatted(
            "notify",
            secondary.address(),
            zones.stream()
                .map(zone -> "{name: %s, file: %s}".formatted(zone.name(), zone.file()))
                .toList()));
    secondary.configure(
        form.formatted(
            "primaries",
            primary.address(),
            zones.stream().map(zone -> "{name: " + zone.name() + "}").toList()));
  }

  private static void reload(TestServer server) {
    var response = server.post("/v1/reload");
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
  }

  @Override
  public void close() {
    primary.close();
    secondary.close();
  }

  private record Series(String server, Gauge gauge) {}
}
