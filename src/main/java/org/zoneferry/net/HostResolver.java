package org.zoneferry.net;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.zoneferry.config.Addresses;
import org.zoneferry.transfer.PeerException;

/** Looks up peers' host names off the event loop, and again after a failure or some minutes. */
final class HostResolver {
  private static final long MAX_AGE_NANOS = TimeUnit.MINUTES.toNanos(5);

  private static final long MIN_AGE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private record Lookup(CompletableFuture<List<InetAddress>> addresses, long startedAt) {}

  private final EventLoop loop;
  private final Executor blocking;
  private final Map<String, Lookup> lookups = new HashMap<>();
  private final Map<String, List<InetAddress>> lastKnown = new ConcurrentHashMap<>();

  HostResolver(EventLoop loop, Executor blocking) {
    this.loop = loop;
    this.blocking = blocking;
  }

  /** Completes on the loop, with at least one address. */
  CompletableFuture<List<InetAddress>> resolve(String host) {
    Lookup lookup = lookups.get(host);
    if (lookup == null
        || lookup.addresses.isCompletedExceptionally()
        || System.nanoTime() - lookup.startedAt > MAX_AGE_NANOS) {
      Optional<InetAddress> literal = Addresses.parseLiteral(host);
      lookup =
          new Lookup(
              literal.isPresent() ? completedFuture(List.of(literal.get())) : lookUp(host),
              System.nanoTime());
      lookups.put(host, lookup);
    }
    return lookup.addresses;
  }

  /** Strangers can cause this, so a look-up that is recent or still running does instead. */
  CompletableFuture<List<InetAddress>> lookUpAgain(String host) {
    Lookup lookup = lookups.get(host);
    if (lookup != null
        && (!lookup.addresses.isDone() || System.nanoTime() - lookup.startedAt < MIN_AGE_NANOS)) {
      return lookup.addresses;
    }
    forget(host);
    return resolve(host);
  }

  void forget(String host) {
    lookups.remove(host);
  }

  /** For any thread. */
  List<InetAddress> lastKnown(String host) {
    return lastKnown.computeIfAbsent(
        host, unknown -> Addresses.parseLiteral(host).stream().toList());
  }

  private CompletableFuture<List<InetAddress>> lookUp(String host) {
    CompletableFuture<List<InetAddress>> result = new CompletableFuture<>();
    blocking.execute(
        () -> {
          try {
            List<InetAddress> addresses = List.of(InetAddress.getAllByName(host));
            lastKnown.put(host, addresses);
            loop.execute(() -> result.complete(addresses));
          } catch (UnknownHostException e) {
            loop.execute(
                () ->
                    result.completeExceptionally(
                        Shortages.orElse(
                            e,
                            PeerException.unreachable(
                                "has a name that does not resolve: check the name and this host's resolver"))));
          }
        });
    return result;
  }
}
