package org.zoneferry.cli;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoopGroup;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.admin.AdminServer;
import org.zoneferry.admin.Administered;
import org.zoneferry.admin.Webhook;
import org.zoneferry.admin.ZoneRegistry;
import org.zoneferry.answer.InverseQuery;
import org.zoneferry.answer.QueryCounts;
import org.zoneferry.answer.Request;
import org.zoneferry.answer.Responder;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Config;
import org.zoneferry.config.ConfigException;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.config.Roster;
import org.zoneferry.custody.Custodian;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Name;
import org.zoneferry.dynamic.Forwarder;
import org.zoneferry.dynamic.UpdateService;
import org.zoneferry.dynamic.Updater;
import org.zoneferry.historic.Completion;
import org.zoneferry.host.Daemons;
import org.zoneferry.host.OpenFiles;
import org.zoneferry.loop.ControlLoop;
import org.zoneferry.loop.QuartzTimers;
import org.zoneferry.loop.Workers;
import org.zoneferry.net.ClientCertificates;
import org.zoneferry.net.Descriptors;
import org.zoneferry.net.InverseQueries;
import org.zoneferry.net.ListenException;
import org.zoneferry.net.Listeners;
import org.zoneferry.net.NettyPeerClient;
import org.zoneferry.net.RequestService;
import org.zoneferry.net.Transports;
import org.zoneferry.nshosts.NsHosts;
import org.zoneferry.replication.Environment;
import org.zoneferry.replication.PeerRequests;
import org.zoneferry.replication.Replicator;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.resolver.Recursor;
import org.zoneferry.store.SqliteStore;
import org.zoneferry.store.StateDirectory;
import org.zoneferry.store.StoreException;
import org.zoneferry.tuning.HeapTrimmer;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;

/** A running server: all the parts, wired together from a configuration. */
public final class Server implements Administered, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);

  /** How long queries wait at start-up for slow zones, before the others answer without them. */
  private static final Duration MAX_START_WAIT = Duration.ofSeconds(30);

  private final Instant started = Instant.now();
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final Catalog catalog = new Catalog();
  private final QueryCounts queryCounts = new QueryCounts();
  private final LiveConfig live;
  private final LiveDnstap dnstap;
  private final LiveResolver resolver;
  private final Descriptors descriptors;
  private final SqliteStore store;
  private final NettyPeerClient peers;
  private final HeapTrimmer trimmer;
  private final Replicator replicator;
  private final Updater updater;
  private final Supplier<Custodian> newCustodian;
  private final AtomicReference<@Nullable Custodian> custodian = new AtomicReference<>();
  private final ZoneRegistry registry;
  private final Listeners listeners;
  private final CompletableFuture<Void> loaded;

  /** Returns once the sockets are bound. Zones go on loading, and queries wait for them. */
  public static Server start(Config config) throws StoreException, ListenException {
    Logging.apply(config.monitoring());
    return new Server(config);
  }

  private Server(Config config) throws StoreException, ListenException {
    live = new LiveConfig(config);
    descriptors = new Descriptors(live::limits);
    try {
      StateDirectory directory = own(StateDirectory.open(config.stateDir()));
      dnstap = own(new LiveDnstap(queryCounts.tapDrops(), live::setTap));
      ExecutorService workers =
          ownPool("worker", Math.max(2, Runtime.getRuntime().availableProcessors()));
      store = own(new SqliteStore(directory, workers));
      QuartzTimers timers = own(new QuartzTimers());
      EventLoopGroup control = Transports.newGroup("replication", 1);
      own(() -> Transports.shutDown(control));
      ControlLoop loop = ControlLoop.of(control.next());
      ExecutorService lookups = ownPool("resolver", 8);
      peers = new NettyPeerClient(control.next(), lookups, live::limits, descriptors);
      trimmer = new HeapTrimmer(loop, workers);
      trimmer.configured(config);
      Observer observer = new Observer(own(new Webhook()));
      replicator =
          new Replicator(
              new Environment(
                  InstantSource.system(),
                  System::nanoTime,
                  new Workers(loop, workers),
                  timers,
                  store,
                  peers,
                  new NsHosts(catalog, new Workers(loop, lookups), config.listen()),
                  catalog,
                  new SplittableRandom(),
                  live::limits,
                  observer));

      resolver = own(new LiveResolver(catalog, live, descriptors));
      resolver.apply(config);

      newCustodian =
          () ->
              new Custodian(
                  replicator,
                  new Workers(loop, workers),
                  peers,
                  resolver::parentsOf,
                  observer::dsChanged);
      PeerRequests requests = new PeerRequests(replicator);
      updater = new Updater(replicator, new Workers(loop, workers), live::limits);
      RequestService updates =
          new UpdateService(
              replicator, requests, updater, new Forwarder(replicator, peers, loop), live::limits);
      RequestService inverse =
          new InverseQueries(this::search, workers, () -> live.config().allowInverse());
      RequestService service =
          request ->
              switch (request.message().opcode()) {
                case Header.UPDATE -> updates.serve(request);
                case Header.IQUERY, Header.CQUERYM, Header.CQUERYU -> inverse.serve(request);
                case Header.QUERY ->
                    request.isTransfer() ? requests.serve(request) : resolver.serve(request);
                default -> requests.serve(request);
              };
      listeners =
          own(
              new Listeners(
                  config.workers(),
                  () ->
                      new Responder(
                          catalog, live::policy, replicator.clock(), queryCounts, requests),
                  service,
                  live::limits,
                  descriptors));
      listeners.bind(config);
      dnstap.apply(config);
      descriptors.share(OpenFiles.now());
      registry = new ZoneRegistry(config, store, this::serveZones);
      live.acceptZones(registry.roster().whole());
      loaded = replicator.start(live.config().zones());
      own(() -> replicator.stop().join());
      own(new AdminServer(this, directory.adminToken(), descriptors::adminClients));
      directory.noteAdminAddress(ServerLocation.addressOf(config.adminListen()));

      loaded.whenComplete((done, failure) -> listeners.open());
      loop.after(MAX_START_WAIT, listeners::open);
    } catch (StoreException | ListenException e) {
      closeParts();
      throw e;
    }
    config.warnings().forEach(LOG::warn);
    descriptors.shortage().ifPresent(LOG::warn);
    LOG.info(
        "zoneferry {} listens on {} with {}, and on http://{}/; zones configured: {}",
        Main.version(),
        config.listen().stream().map(Addresses::format).collect(Collectors.joining(", ")),
        listeners.methods(),
        Addresses.format(config.adminListen()),
        live.config().zones().size());
  }

  /** Reads the configuration and the zone files again. An invalid configuration changes nothing. */
  @Override
  public CompletableFuture<Reload> startReload() {
    Config next;
    CompletableFuture<Map<Name, Outcome>> outcomes;
    synchronized (registry) {
      Roster roster;
      try {
        roster = registry.roster().under(ConfigReader.read(live.config().file()));
        next = roster.whole();
        ClientCertificates.check(next.zones());
        if (next.tls() != null) {
          listeners.loadCertificate(next.tls());
        }
        resolver.apply(next);
      } catch (ConfigException | ListenException e) {
        live.refuse(requireNonNull(e.getMessage()));
        dnstap.apply(live.config()); // a rotated file is reopened all the same
        LOG.error("the reload changed nothing: {}", e.getMessage());
        return CompletableFuture.completedFuture(
            new Reload(e.getMessage(), live.restartNeeded(), List.of(), Map.of()));
      }
      registry.replace(roster);
      live.accept(next);
      dnstap.apply(next);
      trimmer.configured(next);
      Logging.apply(next.monitoring());
      peers.forgetCertificates();
      outcomes = replicator.reload(next.zones());
    }
    next.warnings().forEach(LOG::warn);
    live.restartNeeded().forEach(setting -> LOG.warn("the change to {} needs a restart", setting));
    descriptors.shortage().ifPresent(LOG::warn);
    return outcomes.thenApply(
        zones -> {
          LOG.info("reloaded; zones configured: {}", next.zones().size());
          return new Reload(null, live.restartNeeded(), next.warnings(), zones);
        });
  }

  @Override
  public Config config() {
    return live.config();
  }

  @Override
  public Config configAtStart() {
    return live.atStart();
  }

  @Override
  public ZoneRegistry registry() {
    return registry;
  }

  @Override
  public Summary summary() {
    return new Summary(
        Main.version(),
        started,
        live.error(),
        live.restartNeeded(),
        Stream.concat(Stream.ofNullable(store.fault()), registry.roster().faults().stream())
            .toList());
  }

  @Override
  public boolean isStarted() {
    return loaded.isDone();
  }

  @Override
  public Replicator replicator() {
    return replicator;
  }

  @Override
  public Updater updater() {
    return updater;
  }

  /** It is made on first use, so a server that signs nothing loads none of it. */
  @Override
  public Custodian custodian() {
    return requireNonNull(custodian.updateAndGet(made -> made != null ? made : newCustodian.get()));
  }

  @Override
  public @Nullable Recursor recursor() {
    return resolver.recursor();
  }

  @Override
  public Catalog catalog() {
    return catalog;
  }

  @Override
  public QueryCounts queryCounts() {
    return queryCounts;
  }

  @Override
  public OptionalLong udpDrops() {
    return listeners.udpDrops();
  }

  @Override
  public int tcpConnections() {
    return listeners.tcpConnections();
  }

  @Override
  public Path backup() throws StoreException {
    return store.backup(catalog.zones().stream().map(Zone::origin).toList());
  }

  @Override
  public void close() {
    closeParts();
    LOG.info("stopped");
  }

  private void search(Request request) {
    if (request.message().opcode() == Header.IQUERY) {
      InverseQuery.answer(catalog, request);
    } else {
      Completion.answer(catalog, request);
    }
  }

  private CompletableFuture<?> serveZones(Config whole, Set<Name> forgotten) {
    live.acceptZones(whole);
    return replicator.configure(whole.zones(), forgotten);
  }

  private synchronized void closeParts() {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LOG.warn("a part did not stop cleanly", e);
      }
    }
  }

  /** Parts are closed in the reverse of the order in which they were opened. */
  private <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  private ExecutorService ownPool(String name, int threads) {
    ExecutorService pool = Daemons.pool(name, threads);
    own(pool::shutdownNow);
    return pool;
  }

  private final class Observer implements Environment.Observer {
    private final Webhook webhook;

    Observer(Webhook webhook) {
      this.webhook = webhook;
    }

    @Override
    public void stateChanged(ZoneStatus before, ZoneStatus after) {
      URI url = live.config().monitoring().webhook();
      if (url != null) {
        webhook.post(url, before, after);
      }
    }

    void dsChanged(ZoneStatus zone) {
      LOG.info("{} needs its DS changed at the parent: ds prints it", zone.name());
      URI url = live.config().monitoring().webhook();
      if (url != null) {
        webhook.postDs(url, zone);
      }
    }

    @Override
    public void signingDue(Name zone) {
      custodian().attend(zone);
    }

    @Override
    public void recordsDue(Name zone) {
      updater.expire(zone);
    }

    @Override
    public void built(Zone zone) {
      trimmer.built(zone);
    }
  }
}
