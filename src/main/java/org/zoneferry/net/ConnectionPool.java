package org.zoneferry.net;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Limits;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.PeerException;

/**
 * Runs exchanges over connections that it keeps for the next zone. It bounds how many run at once,
 * overall and for each peer; peers take turns, and urgent calls go first.
 */
final class ConnectionPool {
  private final Connector connector;
  private final Supplier<Limits> limits;
  private final Descriptors descriptors;
  private final Map<PeerRoute, Destination> destinations = new HashMap<>();
  private final Set<Destination> withUrgent = new LinkedHashSet<>();
  private final Set<Destination> withRoutine = new LinkedHashSet<>();
  private final Message message = new Message();
  private final MessageWriter writer = new MessageWriter();
  private int running;
  private int connections;
  private boolean dispatching;

  private static final class Destination {
    final PeerRoute route;
    final Deque<Pending<?>> urgent = new ArrayDeque<>();
    final Deque<Pending<?>> routine = new ArrayDeque<>();
    final Deque<PeerConnection> idle = new ArrayDeque<>();
    int running;
    long answers;
    boolean takesOneRequest;

    Destination(PeerRoute route) {
      this.route = route;
    }
  }

  /** A call, which may stand in both queues; whichever reaches it first starts it. */
  private final class Pending<T> implements PeerClient.Call<T> {
    final Destination destination;
    final Exchange<T> exchange;
    final CompletableFuture<T> result = new CompletableFuture<>();
    @Nullable PeerConnection connection;
    boolean started;
    long answersAtStart;

    Pending(Destination destination, Exchange<T> exchange) {
      this.destination = destination;
      this.exchange = exchange;
    }

    @Override
    public CompletableFuture<T> result() {
      return result;
    }

    @Override
    public void expedite() {
      if (isWaiting()) {
        destination.urgent.add(this);
        withUrgent.add(destination);
      }
    }

    @Override
    public void cancel() {
      if (result.cancel(false) && connection != null) {
        connection.close();
      }
    }

    boolean isWaiting() {
      return !started && !result.isDone();
    }

    void succeed() {
      result.complete(exchange.result());
    }
  }

  ConnectionPool(Connector connector, Supplier<Limits> limits, Descriptors descriptors) {
    this.descriptors = descriptors;
    this.connector = connector;
    this.limits = limits;
  }

  <T> PeerClient.Call<T> submit(Peer peer, Exchange<T> exchange) {
    Destination destination = destinations.computeIfAbsent(PeerRoute.to(peer), Destination::new);
    Pending<T> call = new Pending<>(destination, exchange);
    destination.routine.add(call);
    withRoutine.add(destination);
    dispatch();
    return call;
  }

  private void dispatch() {
    if (dispatching) {
      return;
    }
    dispatching = true;
    while (running < descriptors.peers()) {
      Pending<?> call = next(withUrgent, destination -> destination.urgent);
      call = call != null ? call : next(withRoutine, destination -> destination.routine);
      if (call == null) {
        break;
      }
      call.started = true;
      call.answersAtStart = call.destination.answers;
      running++;
      call.destination.running++;
      start(call, call.destination.idle.pollLast());
    }
    dispatching = false;
  }

  private @Nullable Pending<?> next(
      Set<Destination> turns, Function<Destination, Deque<Pending<?>>> queueOf) {
    for (Iterator<Destination> each = turns.iterator(); each.hasNext(); ) {
      Destination destination = each.next();
      if (destination.running < limits.get().transfersPerPrimary()) {
        each.remove();
        Deque<Pending<?>> queue = queueOf.apply(destination);
        for (Pending<?> call = queue.poll(); call != null; call = queue.poll()) {
          if (call.isWaiting()) {
            turns.add(destination);
            return call;
          }
        }
      }
    }
    return null;
  }

  private void start(Pending<?> call, @Nullable PeerConnection kept) {
    if (kept != null && kept.isReusable()) {
      run(call, kept);
      return;
    }
    Destination destination = call.destination;
    connector
        .connect(destination.route)
        .whenComplete(
            (channel, failure) -> {
              if (failure != null) {
                finish(
                    call,
                    failure instanceof CompletionException
                        ? requireNonNull(failure.getCause())
                        : failure);
              } else if (call.result.isDone()) {
                channel.close();
                finish(call, new CancellationException());
              } else {
                PeerConnection connection = new PeerConnection(channel, message, writer, limits);
                connections++;
                channel
                    .closeFuture()
                    .addListener(
                        closed -> {
                          connections--;
                          destination.idle.remove(connection);
                        });
                run(call, connection);
              }
            });
  }

  private void run(Pending<?> call, PeerConnection connection) {
    call.connection = connection;
    connection.run(
        call.exchange,
        new PeerConnection.Listener() {
          @Override
          public void ended(@Nullable Throwable failure) {
            call.connection = null;
            if (call.destination.takesOneRequest || connections - running >= descriptors.peers()) {
              connection.close();
            } else if (connection.isReusable()) {
              call.destination.idle.add(connection);
            }
            finish(call, failure);
          }

          @Override
          public void reuseFailed() {
            call.destination.takesOneRequest = true;
          }

          @Override
          public void needsNewConnection() {
            call.connection = null;
            start(call, null);
          }
        });
  }

  private void finish(Pending<?> call, @Nullable Throwable failure) {
    Destination destination = call.destination;
    running--;
    destination.running--;
    List<Pending<?>> failed = new ArrayList<>();
    if (!(failure instanceof PeerException fault && fault.isUnreachable())) {
      destination.answers++;
    } else if (destination.answers == call.answersAtStart && destination.idle.isEmpty()) {
      // The peer is down. Its other calls need not each wait to find out, and can try another.
      failed.addAll(destination.urgent);
      failed.addAll(destination.routine);
      destination.urgent.clear();
      destination.routine.clear();
    }
    if (failure == null) {
      dispatch();
      call.succeed();
      return;
    }
    call.result.completeExceptionally(failure);
    failed.stream()
        .filter(Pending::isWaiting)
        .forEach(other -> other.result.completeExceptionally(failure));
    dispatch();
  }
}
