package org.zoneferry.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.zoneferry.config.Limits;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.dynamic.Updater;
import org.zoneferry.loop.Workers;
import org.zoneferry.replication.Environment;
import org.zoneferry.replication.Replicator;
import org.zoneferry.replication.ZoneCommands;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.testing.TestServer;
import org.zoneferry.update.Update;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;

/**
 * A primary that takes updates while it crashes, its clock glitches and its file is edited.
 * Whatever it serves must hold every acknowledged change, nothing refused, and no record past its
 * time.
 */
final class UpdatedPrimary implements Environment.Observer {
  private static final int EVENTS = 150;

  /** An alarm, a retry and the slowest commits. */
  private static final long TO_EXPIRE = Duration.ofSeconds(20).toNanos();

  private final World world;
  private final MemoryStore store;
  private final Path file;
  private final Map<Name, Claim> claims = new LinkedHashMap<>();
  private Duration clockError = Duration.ZERO;
  private Catalog catalog;
  private Life life;
  private Replicator replicator;
  private Updater updater;
  private long upSince;
  private int names;
  private int glitches;

  /** A name must be there until one time, and must be gone from another. */
  private record Claim(long presentUntil, long absentFrom) {
    static final Claim PRESENT = new Claim(Long.MAX_VALUE, Long.MAX_VALUE);
    static final Claim ABSENT = new Claim(0, 0);
  }

  UpdatedPrimary(World world) {
    this.world = world;
    store = new MemoryStore(world, () -> {});
    try {
      file = Files.createTempFile("simulated", ".zone");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Map<World.Figure, Long> run() {
    try {
      writeFile();
      boot();
      for (int i = 0; i < EVENTS; i++) {
        act();
        world.queue.runFor(world.upTo(world.chance(0.8) ? 20 : 5000));
        audit();
      }
      return world.figures;
    } finally {
      file.toFile().delete();
    }
  }

  @Override
  public void stateChanged(ZoneStatus before, ZoneStatus after) {}

  @Override
  public void recordsDue(Name zone) {
    updater.expire(zone);
  }

  @Override
  public void built(Zone zone) {}

  private void act() {
    switch (world.random.nextInt(25)) {
      case 0 -> {
        life.end();
        world.queue.runFor(world.upTo(5000));
        boot();
      }
      case 1 -> {
        writeFile();
        new ZoneCommands(replicator).reload(World.ZONE, false, false);
      }
      case 2 -> world.setWeather(0, world.random.nextDouble(0.3));
      case 3 -> {
        glitches++;
        clockError = Duration.ofDays(30);
        world.queue.runFor(world.upTo(3000));
        clockError = Duration.ZERO;
      }
      case 4, 5, 6 -> delete();
      case 7, 8 -> addInVain();
      default -> add(world.chance(0.3) ? world.upTo(30_000).plusSeconds(1) : null);
    }
  }

  private void add(Duration lifetime) {
    Name name = newName();
    long asked = world.queue.now();
    int glitchesBefore = glitches;
    submit(
        List.of(),
        List.of(addition(name, lifetime)),
        () ->
            claims.put(
                name,
                lifetime == null
                    ? Claim.PRESENT
                    : new Claim(
                        asked + lifetime.minusMillis(1).toNanos(),
                        glitches == glitchesBefore // a lifetime counts from the clock, right or
                            // wrong
                            ? world.queue.now() + lifetime.toNanos() + TO_EXPIRE
                            : Long.MAX_VALUE)),
        () -> claims.put(name, Claim.ABSENT));
  }

  private void addInVain() {
    Name name = newName();
    claims.put(name, Claim.ABSENT);
    Update.Step lame =
        new Update.Add(
            new ResourceRecord(World.ZONE, Type.NS, 60, World.ZONE.child("nowhere").wire()),
            false,
            null);
    boolean early = world.chance(0.5);
    submit(
        early ? List.of(new Update.NameInUse(World.ZONE, false)) : List.of(),
        early ? List.of(addition(name, null)) : List.of(addition(name, null), lame),
        () -> {},
        () -> {});
  }

  private void delete() {
    List<Name> present =
        claims.keySet().stream().filter(name -> claims.get(name).equals(Claim.PRESENT)).toList();
    if (!present.isEmpty()) {
      Name name = present.get(world.random.nextInt(present.size()));
      claims.remove(name); // until there is an answer, either is right
      submit(
          List.of(),
          List.of(new Update.DeleteSet(name, Type.TXT)),
          () -> claims.put(name, Claim.ABSENT),
          () -> claims.put(name, Claim.PRESENT));
    }
  }

  private void submit(
      List<Update.Prerequisite> prerequisites,
      List<Update.Step> steps,
      Runnable acknowledged,
      Runnable refused) {
    updater
        .submit(World.ZONE, new Update("a client", prerequisites, steps))
        .whenComplete(
            (outcome, failure) -> {
              world.count(
                  failure == null
                      ? World.Figure.UPDATES_ACKNOWLEDGED
                      : World.Figure.UPDATES_REFUSED);
              (failure == null ? acknowledged : refused).run();
            });
  }

  private void audit() {
    if (!(catalog.get(World.ZONE) instanceof Catalog.Served served)) {
      return;
    }
    long now = world.queue.now();
    claims.forEach(
        (name, claim) -> {
          boolean there = served.zone().find(name) != null;
          boolean hadTime = claim.equals(Claim.ABSENT) || now - upSince > TO_EXPIRE;
          if (there ? now >= claim.absentFrom && hadTime : now < claim.presentUntil) {
            throw new AssertionError(
                "at %.3f s, the primary %s %s"
                    .formatted(now / 1e9, there ? "must not serve" : "has lost", name));
          }
          if (!there && !claim.equals(Claim.ABSENT)) {
            world.count(World.Figure.RECORDS_EXPIRED);
            claims.put(name, Claim.ABSENT);
          }
        });
  }

  private void boot() {
    catalog = new Catalog();
    Life loop = new Life(world.queue, () -> {});
    life = loop;
    upSince = world.queue.now();
    store.openFor(loop);
    InstantSource clock = () -> world.trueTime().plus(clockError);
    Workers workers = new Workers(loop, work -> loop.after(world.latency(), work));
    replicator =
        new Replicator(
            new Environment(
                clock,
                world.queue::now,
                workers,
                new VirtualTimers(world, loop, clock),
                store,
                null, // it has no peers
                null,
                catalog,
                world.random.split(),
                () -> Limits.DEFAULTS,
                this));
    updater = new Updater(replicator, workers, () -> Limits.DEFAULTS);
    replicator.start(
        List.of(
            new ZoneConfig(
                World.ZONE, new ZoneSource.File(file, true), ZoneSettings.DEFAULTS, null, null)));
  }

  private void writeFile() {
    world.count(World.Figure.FILE_EDITS);
    try {
      Files.writeString(file, TestServer.zone(1, "edit" + names++ + " TXT x"));
      Files.setLastModifiedTime(file, FileTime.fromMillis(1000L * names));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Name newName() {
    return World.ZONE.child("h" + names++);
  }

  private static Update.Step addition(Name name, Duration lifetime) {
    return new Update.Add(new ResourceRecord(name, Type.TXT, 60, new byte[] {0}), false, lifetime);
  }
}
