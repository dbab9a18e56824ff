package org.zoneferry.replication;

import io.netty.channel.EventLoopGroup;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.AnswerPolicy;
import org.zoneferry.answer.QueryCounts;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.ServerCookies;
import org.zoneferry.answer.Transport;
import org.zoneferry.config.AccessList;
import org.zoneferry.config.Limits;
import org.zoneferry.config.Network;
import org.zoneferry.config.Peer;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.net.RequestService;
import org.zoneferry.net.Transports;
import org.zoneferry.store.SqliteStore;
import org.zoneferry.store.Store;
import org.zoneferry.store.StoreException;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.IncomingTransfer;
import org.zoneferry.transfer.Notification;
import org.zoneferry.transfer.SerialQuery;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;

/**
 * Takes a made-up zone through many changes, so that Java has compiled the path of a change before
 * the real ones come. It has a catalog and a store of its own in memory, and opens no socket.
 */
public final class Drill {
  /** The name of its thread starts so, and the log leaves out what that thread says. */
  public static final String THREAD = "drill";

  /** Several times what the launcher's flags ask before a method is compiled. */
  public static final int CHANGES = 400;

  private static final Name ZONE = Name.parse("drill.invalid");
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Duration PAUSE = Duration.ofMillis(100);
  private static final InetAddress SENDER = InetAddress.getLoopbackAddress();
  private static final List<Peer> PEERS = List.of(new Peer("drill.invalid", 53, null, null, null));

  private final Environment env;
  private final DrillPeers peers;
  private final Replicator replicator;
  private final PeerRequests requests;
  private final Responder responder;

  private Drill(ControlLoop loop, Store store) throws InvalidZoneException {
    peers = new DrillPeers(loop, new CatalogZone(Map.of()).toZone(ZONE, new Serial(0)));
    env =
        new Environment(
            InstantSource.system(),
            loop,
            loop,
            new NoTimers(),
            store,
            peers,
            new Catalog(),
            new SplittableRandom(),
            () -> Limits.DEFAULTS,
            new NoObserver());
    replicator = new Replicator(env);
    requests = new PeerRequests(replicator, () -> AccessList.NOBODY);
    AnswerPolicy policy =
        new AnswerPolicy(
            Map.of(), null, new ServerCookies(new byte[ServerCookies.SECRET_LENGTH]), null);
    responder =
        new Responder(env.catalog(), () -> policy, env.clock(), new QueryCounts(), requests);
  }

  /**
   * Returns the last version served, when it is done. It stands still whenever there is real work.
   */
  public static Zone run(int changes, BooleanSupplier busy)
      throws StoreException, InvalidZoneException, InterruptedException, TimeoutException {
    EventLoopGroup thread = Transports.newGroup(THREAD, 1);
    try (SqliteStore store = SqliteStore.inMemory(thread)) {
      return new Drill(ControlLoop.of(thread.next()), store).repeat(changes, busy);
    } finally {
      Transports.shutDown(thread);
    }
  }

  private Zone repeat(int changes, BooleanSupplier busy)
      throws InvalidZoneException, InterruptedException, TimeoutException {
    replicator.start(
        List.of(new ZoneConfig(ZONE, new ZoneSource.Primaries(PEERS), settings(), null, null)));
    try {
      awaitAnnouncement();
      for (int i = 0; i < changes; i++) {
        while (busy.getAsBoolean()) {
          Thread.sleep(PAUSE.toMillis());
        }
        Zone before = peers.zone();
        peers.change();
        send(new Notification(peers.zone().soaRecord(), null, env.clock()), Transport.UDP);
        awaitAnnouncement();
        send(new SerialQuery(ZONE, null, env.clock()), Transport.UDP);
        send(
            IncomingTransfer.incremental(before, SizeLimit.NONE, null, env.clock()), Transport.TCP);
      }
      return env.catalog().zones().get(0);
    } finally {
      replicator.stop().join();
    }
  }

  private void awaitAnnouncement() throws InterruptedException, TimeoutException {
    if (!peers.awaitAnnouncement(PATIENCE)) {
      throw new TimeoutException("serial " + peers.zone().serial() + " was not published");
    }
  }

  /** Hands the server a peer's request, and lets it write the response. */
  private void send(Exchange<?> exchange, Transport transport) {
    MessageWriter written = new MessageWriter();
    exchange.writeRequest(written, 0);
    System.arraycopy(
        written.bytes(), 0, responder.request().load(written.length()), 0, written.length());
    if (responder.respond(SENDER, transport) instanceof Responder.Deferred deferred) {
      requests.serve(deferred.request()).thenAcceptAsync(Drill::drain, env.loop()).join();
    }
  }

  private static void drain(RequestService.Response response) {
    if (response instanceof RequestService.Stream stream) {
      stream.transfer().next();
      stream.ended().accept(null);
    }
  }

  private static ZoneSettings settings() {
    ZoneSettings usual = ZoneSettings.DEFAULTS;
    AccessList sender =
        new AccessList(List.of(new AccessList.Rule(new Network(SENDER, 0), null, false)));
    return new ZoneSettings(
        usual.timers(),
        sender,
        AccessList.NOBODY,
        PEERS,
        true,
        usual.zonemd(),
        usual.guard(),
        usual.history());
  }

  private static final class NoTimers implements Timers {
    @Override
    public void onAlarm(Consumer<Name> action) {}

    @Override
    public void set(Name zone, @Nullable Instant time) {}
  }

  private static final class NoObserver implements Environment.Observer {
    @Override
    public void stateChanged(ZoneStatus before, ZoneStatus after) {}

    @Override
    public void built(Zone zone) {}
  }
}
