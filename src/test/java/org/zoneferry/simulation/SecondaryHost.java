package org.zoneferry.simulation;

import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.answer.Request;
import org.zoneferry.answer.Transport;
import org.zoneferry.config.AccessList;
import org.zoneferry.config.CatalogConsumer;
import org.zoneferry.config.Limits;
import org.zoneferry.config.Peer;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.loop.Workers;
import org.zoneferry.net.RequestService.Response;
import org.zoneferry.nshosts.NsHosts;
import org.zoneferry.replication.Environment;
import org.zoneferry.replication.PeerRequests;
import org.zoneferry.replication.Replicator;
import org.zoneferry.replication.ZoneCommands;
import org.zoneferry.replication.state.Phase;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.testing.Wire;
import org.zoneferry.transfer.Expiry;
import org.zoneferry.transfer.IncomingTransfer;
import org.zoneferry.transfer.PeerException;
import org.zoneferry.transfer.Received;
import org.zoneferry.transfer.SerialQuery;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;

/** A machine that runs the real replication logic, with its own disk and its own wall clock. */
final class SecondaryHost extends Host {
  private static final AccessList ANYONE =
      new AccessList(List.of(new AccessList.Rule(null, null, false)));

  /** How the settings give the server the zone. */
  enum Role {
    CONFIGURED,
    MEMBER,
    LEFT_OUT
  }

  final List<Peer> primaries = new ArrayList<>();
  final Auditor auditor;

  private final Origin origin;
  private final MemoryStore store;
  private ZoneSettings.History history;
  private boolean requestIxfr;
  private Role role = Role.CONFIGURED;
  private Duration clockError;
  private long steadyUntil;
  private int forcedRefreshes;
  private Replicator replicator;
  private PeerRequests requests;

  SecondaryHost(World world, Origin origin, int number) {
    super(world, number);
    this.origin = origin;
    auditor = new Auditor(world, origin, peer);
    store = new MemoryStore(world, auditor::copyDeleted);
    clockError = world.upTo(200_000).minusSeconds(100);
    pickSettings();
  }

  void boot() {
    if (life != null && !life.hasEnded()) {
      return;
    }
    auditor.started();
    Catalog catalog = new Catalog();
    Life loop = new Life(world.queue, () -> auditor.inspect(catalog.get(World.ZONE)));
    life = loop;
    store.openFor(loop);
    forcedRefreshes = 0;
    InstantSource clock = () -> world.trueTime().plus(clockError);
    replicator =
        new Replicator(
            new Environment(
                clock,
                world.queue::now,
                new Workers(loop, work -> loop.after(world.latency(), work)),
                new VirtualTimers(world, loop, clock),
                store,
                new VirtualPeerClient(this),
                new NsHosts(catalog, new Workers(loop, loop), List.of()),
                catalog,
                world.random.split(),
                () -> Limits.DEFAULTS,
                new FaultWatch()));
    requests = new PeerRequests(replicator);
    responder = Wire.responder(catalog, replicator.clock(), Map.of());
    replicator.start(zones());
  }

  void stallDisk(Duration time) {
    store.stall(time);
  }

  void crash(Duration downtime) {
    if (!life.hasEnded()) {
      world.count(World.Figure.RESTARTS);
      life.end();
      auditor.crashed();
      world.queue.after(downtime, this::boot);
    }
  }

  /** Only a running server can notice a step, so the clock of a stopped one is left alone. */
  void stepClock(Duration step) {
    if (!life.hasEnded() && world.queue.now() >= steadyUntil) {
      world.count(World.Figure.CLOCK_STEPS);
      steadyUntil = world.queue.now() + Auditor.TO_STORE_A_STEP;
      clockError = clockError.plus(step);
      auditor.clockStepped(step);
    }
  }

  /** A step that is undone, whether or not the server is running by then. */
  void glitchClock(Duration step, Duration time) {
    if (world.queue.now() >= steadyUntil) {
      world.count(World.Figure.GLITCHES);
      steadyUntil = world.queue.now() + time.toNanos() + Auditor.TO_STORE_A_STEP;
      clockError = clockError.plus(step);
      auditor.glitch(true);
      world.queue.after(
          time,
          () -> {
            clockError = clockError.minus(step);
            auditor.glitch(false);
          });
    }
  }

  /** An operator makes the zone a member only of a catalog zone that the server has in force. */
  void reconfigure(Role wanted) {
    world.count(World.Figure.RECONFIGURATIONS);
    boolean expired =
        replicator
            .table()
            .of(World.CATALOG)
            .filter(zone -> zone.state() == Phase.EXPIRED)
            .isPresent();
    role = expired || store.serial(World.CATALOG) == null ? Role.CONFIGURED : wanted;
    pickSettings();
    replicator.reload(zones());
  }

  void refresh(Name zone, boolean full) {
    forcedRefreshes += full ? 1 : 0;
    new ZoneCommands(replicator)
        .refresh(zone, full)
        .whenComplete((outcome, failure) -> forcedRefreshes -= full ? 1 : 0);
  }

  /** Whether a client that asks now is told this serial. */
  boolean answersWith(Serial serial) {
    SerialQuery query = new SerialQuery(World.ZONE, null, world::trueTime);
    Wire.ask(responder, Wire.request(query), address, Transport.UDP);
    try {
      return Wire.deliver(List.of(Wire.bytes(responder.response())), query)
          && query.result().serial().equals(serial);
    } catch (PeerException unavailable) {
      return false;
    }
  }

  ZoneStatus status() {
    return replicator.table().of(World.ZONE).orElse(null);
  }

  @Override
  CompletableFuture<Response> serve(Request request) {
    return requests.serve(request);
  }

  @Override
  long vouchesUntil() {
    return auditor.vouchesUntil();
  }

  /** A primary confirms a copy by naming its serial, or by sending one to replace it. */
  @Override
  void completed(Peer other, Object result, long askedAt, long vouchedUntil, Runnable deliver) {
    Serial ours = store.serial(World.ZONE);
    Expiry promise =
        result instanceof SerialQuery.Answer answer && answer.serial().equals(ours)
            ? answer.expiry()
            : null;
    boolean confirms = promise != null;
    if (result instanceof IncomingTransfer.Result transfer) {
      Received received = transfer.received();
      confirms = !(received instanceof Received.NothingNewer) || received.serial().equals(ours);
      if (received instanceof Received.WholeZone) {
        world.count(World.Figure.AXFRS);
        auditor.fetchedWhole(received.serial(), replicator.clock().instant(), forcedRefreshes > 0);
      } else if (received instanceof Received.Deltas) {
        world.count(World.Figure.IXFRS);
      }
    }
    if (confirms && primaries.contains(other)) {
      auditor.confirmed(vouchedUntil);
    }
    deliver.run();
    if (promise != null) { // probes of secondaries ask for no expiry
      auditor.promised(askedAt + Math.min(promise.left().toNanos(), origin.expire.toNanos()));
    }
  }

  private void pickSettings() {
    history =
        new ZoneSettings.History(
            world.random.nextInt(1, world.theme == World.Theme.REUSE ? 4 : 10), Long.MAX_VALUE);
    requestIxfr = world.chance(0.85);
  }

  private List<ZoneConfig> zones() {
    ZoneSettings.TimerBounds usual = ZoneSettings.TimerBounds.DEFAULTS;
    ZoneSettings settings =
        new ZoneSettings(
            new ZoneSettings.TimerBounds(
                usual.minRefresh(),
                usual.maxRefresh(),
                usual.minRetry(),
                usual.maxRetry(),
                origin.expire),
            ANYONE,
            AccessList.NOBODY,
            secondaries,
            requestIxfr,
            ZoneSettings.Zonemd.OFF,
            ZoneSettings.Guard.DEFAULTS,
            history,
            null,
            null,
            List.of(),
            null);
    ZoneSource.Primaries source = new ZoneSource.Primaries(primaries);
    List<ZoneConfig> zones = new ArrayList<>();
    if (role == Role.CONFIGURED) {
      zones.add(new ZoneConfig(World.ZONE, source, settings, null, null));
    }
    if (world.theme.hasCatalog()) {
      List<Name> allowed =
          List.of(role == Role.LEFT_OUT ? Name.parse("simulated.tset") : Name.ROOT);
      CatalogConsumer consumer =
          new CatalogConsumer(
              new CatalogConsumer.Template(source, settings), Map.of(), allowed, 10);
      zones.add(
          new ZoneConfig(
              World.CATALOG,
              new ZoneSource.Primaries(List.of(origin.peer)),
              ZoneSettings.DEFAULTS,
              consumer,
              null));
    }
    return zones;
  }

  /** The simulated disk never fails, so a local fault is an exception that the server caught. */
  private final class FaultWatch implements Environment.Observer {
    @Override
    public void stateChanged(ZoneStatus before, ZoneStatus after) {
      if (replicator.counts().failures(true).sum() > 0) {
        life.execute(
            () -> {
              throw auditor.violation("met a local fault: " + after);
            });
      }
    }

    @Override
    public void recordsDue(Name zone) {}

    @Override
    public void built(Zone zone) {}
  }
}
