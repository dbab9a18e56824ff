package org.zoneferry.endurance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.zoneferry.testing.TestServer;

/**
 * Kills a server while it takes in a new version, and restarts it with its source and its master
 * file gone, so that only its store can explain what it then serves. The seed fixes the changes and
 * where in each operation the kill is aimed; the scheduler decides the rest.
 */
public final class CrashLoop implements AutoCloseable {
  private static final String SETTINGS =
      "defaults: {allow-transfer: 127.0.0.1, history: {max-versions: 20, max-size: 32MB}}\n";

  private final Random random;
  private final RollingZone transferred;
  private final RollingZone loaded;
  private final TestServer source;
  private final TestServer victim;
  private final UpdatedZone updated;
  private final UpdatedZone signed;
  private final Map<RollingZone, Long> offered = new HashMap<>();
  private final Map<RollingZone, Long> served = new ConcurrentHashMap<>();
  private final Map<Operation, Long> aimMicros = new EnumMap<>(Operation.class);
  private final Map<String, Long> figures = new TreeMap<>();

  private enum Operation {
    AXFR,
    IXFR,
    RELOAD,
    UPDATE,
    SIGNED_UPDATE
  }

  CrashLoop(Path folder, long seed, int hosts) {
    random = new Random(seed);
    transferred = new RollingZone("transferred.test", hosts, 4);
    loaded = new RollingZone("loaded.test", hosts, 4);
    source =
        new TestServer(folder.resolve("source"))
            .configure(
                SETTINGS
                    + "log: {level: warn}\nzones: [{name: transferred.test, file: transferred.test.zone}]");
    victim = new TestServer(folder.resolve("victim"));
    updated = new UpdatedZone(victim, "updated.test", false);
    signed = new UpdatedZone(victim, "signed.test", true);
    victim.configure(
        SETTINGS
            + "zones: [{name: loaded.test, file: loaded.test.zone}, {name: transferred.test, primaries: \"%s\"}, %s, %s]"
                .formatted(source.address(), updated.settings(), signed.settings()));
  }

  /** Arguments: the seed, the number of kills, and a folder to work in. */
  public static void main(String[] arguments) throws Exception {
    // Zones of over 8 MB take the store more than one transaction.
    try (CrashLoop loop =
        new CrashLoop(Path.of(arguments[2]), Long.parseLong(arguments[0]), 9000)) {
      System.out.println(
          "crash: "
              + arguments[1]
              + " kills survived: "
              + loop.run(Integer.parseInt(arguments[1])));
    }
  }

  Map<String, Long> run(int kills) throws IOException, InterruptedException {
    offer(transferred, source, RollingZone.FIRST_SERIAL);
    offer(loaded, victim, RollingZone.FIRST_SERIAL);
    updated.writeFile();
    signed.writeFile();
    source.start();
    victim.spawn();
    victim.dig.awaitSerial(updated.zone, 1);
    victim.awaitState(signed.zone + ".", "ok");
    for (RollingZone zone : List.of(transferred, loaded)) {
      victim.dig.awaitSerial(zone.name(), RollingZone.FIRST_SERIAL);
      served.put(zone, RollingZone.FIRST_SERIAL);
    }
    source.close();
    for (int kill = 0; kill < kills; kill++) {
      Operation operation = Operation.values()[kill % Operation.values().length];
      if (operation == Operation.UPDATE || operation == Operation.SIGNED_UPDATE) {
        UpdatedZone zone = operation == Operation.UPDATE ? updated : signed;
        figures.merge(
            operation + " acknowledged",
            zone.updateUntilKilled(1 + random.nextInt(300)),
            Long::sum);
        restartAlone();
        zone.assertNothingLost();
        continue;
      }
      RollingZone zone = operation == Operation.RELOAD ? loaded : transferred;
      prepare(operation);
      boolean wasServed = killDuring(operation, zone);
      restartAlone();
      String moment =
          wasServed
              ? "once served"
              : served.get(zone).equals(offered.get(zone)) ? "once stored" : "before stored";
      figures.merge(operation + " killed " + moment, 1L, Long::sum);
    }
    return figures;
  }

  private void prepare(Operation operation) {
    if (operation == Operation.RELOAD) {
      // A jump rewrites every record, so the store takes a snapshot in place of a delta.
      offer(loaded, victim, offered.get(loaded) + (random.nextBoolean() ? 1 : RollingZone.PERIOD));
    } else {
      offer(transferred, source, offered.get(transferred) + 1);
      source.start();
    }
  }

  private void offer(RollingZone zone, TestServer server, long serial) {
    zone.writeTo(server, serial);
    offered.put(zone, serial);
  }

  /**
   * Kills at a random moment, or as soon as a client sees the new version, and returns which it
   * was. The span of those moments follows how long the operation takes on this machine.
   */
  private boolean killDuring(Operation operation, RollingZone zone) throws InterruptedException {
    long span = aimMicros.getOrDefault(operation, 300_000L);
    long newSerial = offered.get(zone);
    CountDownLatch visible = new CountDownLatch(1);
    String[] command =
        switch (operation) {
          case AXFR -> new String[] {"refresh", zone.name(), "--full"};
          case IXFR -> new String[] {"refresh", zone.name()};
          default -> new String[] {"reload", zone.name()};
        };
    Thread operator = new Thread(() -> victim.cli(command), "operator");
    QueryLoad load =
        new QueryLoad(
            victim.dig,
            List.of(transferred, loaded),
            (asked, serial) -> {
              served.merge(asked, serial, Math::max);
              if (asked.equals(zone) && serial == newSerial) {
                visible.countDown();
              }
            });
    try (load) {
      operator.start();
      visible.await((long) (span * random.nextDouble()), TimeUnit.MICROSECONDS);
      assertThat(victim.process().isAlive()).as("the server lives until it is killed").isTrue();
      victim.close();
    }
    operator.join();
    figures.merge("queries answered", load.answers(), Long::sum);
    boolean wasServed = visible.getCount() == 0;
    aimMicros.put(operation, wasServed ? span * 3 / 4 : span * 7 / 6);
    return wasServed;
  }

  private void restartAlone() throws IOException {
    source.close();
    Files.deleteIfExists(victim.folder.resolve(loaded.file()));
    victim.spawn();
    for (RollingZone zone : List.of(transferred, loaded)) {
      long serial = zone.assertWholeAt(victim);
      assertThat(serial)
          .as("the serial of %s after a restart", zone.name())
          .isBetween(served.get(zone), offered.get(zone));
      served.put(zone, serial);
    }
  }

  @Override
  public void close() {
    victim.close();
    source.close();
  }
}
