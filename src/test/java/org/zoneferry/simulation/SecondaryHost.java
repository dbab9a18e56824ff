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
import org.zoneferry.config.Limits;
import org.zoneferry.config.Peer;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Serial;
import org.zoneferry.net.RequestService.Response;
import org.zoneferry.replication.ClockWatch;
import org.zoneferry.replication.Environment;
import org.zoneferry.replication.PeerRequests;
import org.zoneferry.replication.Replicator;
import org.zoneferry.replication.ZoneStatus;
import org.zoneferry.testing.Wire;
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

  /** Steps lie further apart than this, so that each is noticed on its own. */
  private static final long BETWEEN_STEPS = Duration.ofSeconds(5).toNanos();

  final List<Peer> primaries = new ArrayList<>();
  final Auditor auditor;
  private final MemoryStore store;
  private final ZoneSettings.History history;
  private final boolean requestIxfr;
  private Duration clockError;
  private long steadyUntil;
  private Replicator replicator;
  private PeerRequests requests;

  SecondaryHost(World world, Origin origin, int number) {
    super(world, number);
    auditor = new Auditor(world, origin, peer);
    store = new MemoryStore(world);
    history = new ZoneSettings.History(world.random.nextInt(1, 10), Long.MAX_VALUE);
    requestIxfr = world.chance(0.85);
    clockError = world.upTo(200_000).minusSeconds(100);
  }

  void boot() {
    if (life != null && !life.hasEnded()) {
      return;
    }
    Catalog catalog = new Catalog();
    Life loop = new Life(world.queue, () -> auditor.inspect(catalog.get(World.ZONE)));
    life = loop;
    store.openFor(loop);
    InstantSource clock = () -> world.trueTime().plus(clockError);
    replicator =
        new Replicator(
            new Environment(
                clock,
                loop,
                work -> loop.after(world.latency(), work),
                new VirtualTimers(world, loop, clock),
                store,
                new VirtualPeerClient(this),
                catalog,
                world.random.split(),
                () -> Limits.DEFAULTS,
                new FaultWatch()));
    requests = new PeerRequests(replicator, () -> AccessList.NOBODY);
    responder = Wire.responder(catalog, clock, Map.of());
    replicator.start(List.of(config()));
    ClockWatch.start(loop, clock, world.queue::now, replicator::onClockStep);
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
      steadyUntil = world.queue.now() + BETWEEN_STEPS;
      clockError = clockError.plus(step);
      if (step.isNegative()) {
        auditor.clockSetBack(step.negated());
      }
    }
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
  void completed(Peer other, Object result, long vouchedUntil) {
    boolean confirms =
        result instanceof SerialQuery.Answer answer && answer.serial().equals(store.serial());
    if (result instanceof IncomingTransfer.Result transfer) {
      Received received = transfer.received();
      confirms =
          !(received instanceof Received.NothingNewer) || received.serial().equals(store.serial());
      if (received instanceof Received.WholeZone) {
        world.count(World.Figure.AXFRS);
        auditor.fetchedWhole(received.serial(), world.trueTime().plus(clockError));
      } else if (received instanceof Received.Deltas) {
        world.count(World.Figure.IXFRS);
      }
    }
    if (confirms && primaries.contains(other)) {
      auditor.confirmed(vouchedUntil);
    }
  }

  private ZoneConfig config() {
    ZoneSettings settings =
        new ZoneSettings(
            ZoneSettings.TimerBounds.DEFAULTS,
            ANYONE,
            AccessList.NOBODY,
            secondaries,
            requestIxfr,
            ZoneSettings.Zonemd.OFF,
            ZoneSettings.Guard.DEFAULTS,
            history,
            null);
    return new ZoneConfig(World.ZONE, new ZoneSource.Primaries(primaries), settings, null, null);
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
    public void built(Zone zone) {}
  }
}
