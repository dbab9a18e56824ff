package org.zoneferry.dynamic;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.answer.Request;
import org.zoneferry.config.Peer;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.loop.ControlLoop;
import org.zoneferry.loop.Futures;
import org.zoneferry.net.PeerClient;
import org.zoneferry.replication.Replicator;
import org.zoneferry.replication.ZoneCommands;
import org.zoneferry.transfer.ForwardedUpdate;
import org.zoneferry.update.UpdateRefused;

/** Passes the updates that reach a secondary on to its primaries (RFC 2136 section 6). */
public final class Forwarder {
  /** A client may read back what it wrote, but must get its answer within half a second. */
  private static final Duration TO_CATCH_UP = Duration.ofMillis(300);

  private final ZoneCommands commands;
  private final PeerClient peers;
  private final ControlLoop loop;
  private final InstantSource clock;
  private final Map<ByteBuffer, UnderWay> underWay = new HashMap<>();

  private record UnderWay(InetAddress client, CompletableFuture<byte[]> response) {}

  public Forwarder(Replicator replicator, PeerClient peers, ControlLoop loop) {
    commands = new ZoneCommands(replicator);
    clock = replicator.clock();
    this.peers = peers;
    this.loop = loop;
  }

  /** For any thread. It gives a primary's response, or fails with {@link UpdateRefused}. */
  CompletableFuture<byte[]> forward(ZoneConfig zone, Request request) {
    ByteBuffer identity = Repeats.digest(request.message());
    return loop.submit(
        () -> {
          UnderWay same = underWay.get(identity);
          if (same != null) {
            return same.client.equals(request.client())
                ? same.response
                : failedFuture(
                    new UpdateRefused(
                        Rcode.SERVFAIL, "it came back: the zone's servers forward in a circle"));
          }
          CompletableFuture<byte[]> response = ask(zone, 0, request.message(), new ArrayList<>());
          underWay.put(identity, new UnderWay(request.client(), response));
          response.whenComplete((bytes, failure) -> underWay.remove(identity));
          return response;
        });
  }

  private CompletableFuture<byte[]> ask(
      ZoneConfig zone, int index, Message update, List<String> errors) {
    if (index == zone.primaries().size()) {
      return failedFuture(
          new UpdateRefused(Rcode.SERVFAIL, "no primary took it: " + String.join("; ", errors)));
    }
    Peer peer = zone.primaries().get(index);
    PeerClient.Call<byte[]> call = peers.overTcp(peer, new ForwardedUpdate(update, clock));
    call.expedite();
    return call.result()
        .handle(
            (response, failure) -> {
              int rcode = failure == null ? Header.rcodeOf(response) : Rcode.SERVFAIL;
              boolean isLast = index + 1 == zone.primaries().size();
              if (failure == null && (isLast || !isUnable(rcode))) {
                return rcode == Rcode.NOERROR
                    ? catchUp(zone.name(), peer).thenApply(done -> response)
                    : completedFuture(response);
              }
              errors.add(
                  peer
                      + " "
                      + (failure == null
                          ? "answered " + Rcode.toText(rcode)
                          : Futures.cause(failure).getMessage()));
              return ask(zone, index + 1, update, errors);
            })
        .thenCompose(next -> next);
  }

  private CompletableFuture<?> catchUp(Name zone, Peer primary) {
    return CompletableFuture.anyOf(
        commands.fetchFrom(zone, primary).exceptionally(gone -> null), loop.delay(TO_CATCH_UP));
  }

  /** Whether another primary might do better. */
  private static boolean isUnable(int rcode) {
    return rcode == Rcode.SERVFAIL || rcode == Rcode.NOTIMP || rcode == Rcode.NOTAUTH;
  }
}
