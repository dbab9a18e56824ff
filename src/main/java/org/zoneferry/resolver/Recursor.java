package org.zoneferry.resolver;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.channel.EventLoopGroup;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.zoneferry.answer.Recursion;
import org.zoneferry.answer.Request;
import org.zoneferry.config.ClientFilter;
import org.zoneferry.config.ResolverSettings;
import org.zoneferry.dns.Audience;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Requester;
import org.zoneferry.loop.Futures;
import org.zoneferry.net.RequestService;
import org.zoneferry.net.ThrottledLog;
import org.zoneferry.net.Transports;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.LinkChain;
import org.zoneferry.resolver.cache.Question;
import org.zoneferry.resolver.cache.RecordCache;
import org.zoneferry.resolver.iterate.RoundTrips;
import org.zoneferry.resolver.iterate.Terrain;
import org.zoneferry.zone.Catalog;

/** The resolver as the server sees it, with the one thread on which all its lookups run. */
public final class Recursor implements Recursion, RequestService, AutoCloseable {
  private static final ThrottledLog LOG = new ThrottledLog(Recursor.class);
  private static final int MAX_WAITING = 4096;
  private static final int MAX_COMMANDS = 4;
  private static final long PRIVATE_CACHE_SIZE = 4 << 20;

  private final ResolverSettings settings;
  private final RootData root;
  private final Catalog catalog;
  private final Audience allowed;
  private final EventLoopGroup group = Transports.newGroup("recursion", 1);
  private final Upstream upstream;
  private final ThreadLocal<LinkChain> chains = ThreadLocal.withInitial(LinkChain::new);
  private final Set<CompletableFuture<?>> waiting = ConcurrentHashMap.newKeySet();
  private final Semaphore clients = new Semaphore(MAX_WAITING);
  private final Semaphore commands = new Semaphore(MAX_COMMANDS);
  private final Terrain terrain;
  private final OwnZones own;
  private final Resolution resolution;

  /** What {@code resolve} found. {@code trace} has a line for each query, if that was asked for. */
  public record Resolved(List<Link> links, List<String> trace) {}

  public Recursor(ResolverSettings settings, RootData root, Catalog catalog, IntSupplier sockets) {
    this.settings = settings;
    this.root = root;
    this.catalog = catalog;
    upstream = new Upstream(group.next(), new ZoneShares(sockets));
    allowed = new ClientFilter(settings.allow());
    terrain =
        new Terrain(
            root.hints(),
            root.anchors(),
            settings.forward().entrySet().stream()
                .collect(
                    Collectors.toMap(
                        entry -> RootData.name(entry.getKey().wire()), Map.Entry::getValue)),
            settings.queryLoopback(),
            Integer.getInteger("zoneferry.name-server-port", 53),
            new RecordCache(settings.cacheSize(), System::nanoTime),
            new RoundTrips());
    own = new OwnZones(catalog);
    resolution = new Resolution(terrain, own, upstream, settings.bootFile() == null);
  }

  public boolean runsOn(ResolverSettings otherSettings, RootData otherRoot) {
    return settings.equals(otherSettings) && root.equals(otherRoot);
  }

  public RecordCache cache() {
    return terrain.cache();
  }

  @Override
  public boolean serves(Requester requester) {
    return allowed.includes(requester);
  }

  @Override
  public boolean answerFromCache(Reply reply) {
    LinkChain chain = chains.get();
    if (!chain.gather(terrain.cache(), catalog, reply.request())) {
      return false;
    }
    chain.answer(reply);
    return true;
  }

  @Override
  public CompletableFuture<Response> serve(Request request) {
    Message query = request.message();
    Question question = question(query.name(), query.type());
    return onLoop(
            clients,
            () ->
                resolution.resolve(
                    question, request.requester(), query.has(Header.CD), new Budget(null)))
        .handle(
            (links, failure) -> {
              if (links != null) {
                LinkChain.of(links).answer(request.reply());
              } else if (Futures.cause(failure) instanceof RejectedExecutionException busy) {
                request.reply().refuse(Refusal.failure(String.valueOf(busy.getMessage())));
              } else {
                LOG.warn("the lookup of " + question + " failed", failure);
                request.reply().refuse(Refusal.failure("local fault"));
              }
              return new Single();
            });
  }

  /** A trace starts from the root, with an empty cache of its own. */
  public CompletableFuture<Resolved> resolve(Name name, int type, boolean traced) {
    List<String> trace = new ArrayList<>();
    return onLoop(
        clients,
        () ->
            (traced ? afresh() : resolution)
                .resolve(question(name, type), null, false, new Budget(traced ? trace : null))
                .thenApply(links -> new Resolved(links, trace)));
  }

  public CompletableFuture<DelegationReport> checkDelegation(Name zone) {
    org.xbill.DNS.Name name = RootData.name(zone.wire());
    return onLoop(
        commands,
        () -> new DelegationCheck(name, own.serial(name), afresh(), terrain, upstream).run());
  }

  /** Every server of the zone above this one, or none if some cannot be found. */
  public CompletableFuture<List<InetSocketAddress>> parentServers(Name zone) {
    return onLoop(
        clients, () -> new ParentSearch(resolution, terrain).above(RootData.name(zone.wire())));
  }

  /** Forgets all at and below a name, and says how many entries that was. */
  public CompletableFuture<Integer> flush(Name domain) {
    return onLoop(
        commands,
        () -> {
          resolution.forgetKeys();
          return completedFuture(cache().flush(domain));
        });
  }

  @Override
  public void close() {
    waiting.forEach(Recursor::abandon);
    Transports.shutDown(group);
    waiting.forEach(Recursor::abandon);
  }

  private static void abandon(CompletableFuture<?> result) {
    result.completeExceptionally(
        new RejectedExecutionException("the resolver is being stopped or replaced"));
  }

  private Resolution afresh() {
    RecordCache empty = new RecordCache(PRIVATE_CACHE_SIZE, System::nanoTime);
    return new Resolution(terrain.with(empty), own, upstream, settings.bootFile() == null);
  }

  @SuppressWarnings("CollectionUndefinedEquality") // identity is what is meant
  private <T> CompletableFuture<T> onLoop(Semaphore places, Supplier<CompletableFuture<T>> work) {
    if (!places.tryAcquire()) {
      return failedFuture(new RejectedExecutionException("too many are waiting for the resolver"));
    }
    CompletableFuture<T> result = new CompletableFuture<>();
    waiting.add(result);
    try {
      CompletableFuture.supplyAsync(work, group)
          .thenCompose(started -> started)
          .whenComplete((value, failure) -> Futures.settle(result, value, failure));
    } catch (RejectedExecutionException stopped) {
      abandon(result);
    }
    return result.whenComplete(
        (value, failure) -> {
          waiting.remove(result);
          places.release();
        });
  }

  private static Question question(Name name, int type) {
    return new Question(RootData.name(name.wire()), type);
  }
}
