package org.zoneferry.net;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.PeerException;

/**
 * Runs one-message exchanges over UDP. Each peer gets a connected socket for as long as it is busy,
 * so the kernel filters strangers and reports a closed port at once.
 */
final class DatagramClient {
  private static final Duration TIMEOUT = Duration.ofSeconds(2);
  private static final int MAX_IN_FLIGHT = 16_384;

  private final EventLoop loop;
  private final HostResolver resolver;
  private final Map<PeerRoute, Link> links = new HashMap<>();

  /** How many sockets to each route have failed, to move on to the host's next address. */
  private final Map<PeerRoute, Integer> failures = new HashMap<>();

  private final Message message = new Message();
  private final MessageWriter writer = new MessageWriter();

  private static final class InFlight<T> {
    final Exchange<T> exchange;
    final CompletableFuture<T> result = new CompletableFuture<>();

    /** What was wrong with a response that may have been forged; reported if no good one comes. */
    @Nullable PeerException suspicion;

    InFlight(Exchange<T> exchange) {
      this.exchange = exchange;
    }

    void succeed() {
      result.complete(exchange.result());
    }
  }

  DatagramClient(EventLoop loop, HostResolver resolver) {
    this.loop = loop;
    this.resolver = resolver;
  }

  <T> CompletableFuture<T> send(Peer peer, Exchange<T> exchange) {
    PeerRoute route = PeerRoute.to(peer);
    return resolver
        .resolve(route.host())
        .thenCompose(
            addresses -> {
              Link link = links.get(route);
              if (link == null) {
                link =
                    new Link(
                        route,
                        addresses.get(
                            Math.floorMod(failures.getOrDefault(route, 0), addresses.size())));
                links.put(route, link);
              }
              InFlight<T> request = new InFlight<>(exchange);
              link.send(request);
              return request.result;
            });
  }

  private final class Link extends SimpleChannelInboundHandler<DatagramPacket> {
    private final PeerRoute route;
    private final ChannelFuture connecting;
    private final Map<Integer, InFlight<?>> inFlight = new HashMap<>();
    private final Deadline silence = new Deadline(loop, this::fallSilent);

    Link(PeerRoute route, InetAddress address) {
      this.route = route;
      ChannelFactory<Channel> factory = () -> Transports.newDatagram(address);
      connecting =
          new Bootstrap()
              .group(loop)
              .channelFactory(factory)
              .disableResolver()
              .handler(this)
              .connect(new InetSocketAddress(address, route.port()), route.localFor(address));
      silence.set(TIMEOUT);
    }

    void send(InFlight<?> request) {
      if (inFlight.size() >= MAX_IN_FLIGHT) {
        request.result.completeExceptionally(timeout(request));
        return;
      }
      int id = unusedId();
      inFlight.put(id, request);
      ScheduledFuture<?> timer =
          loop.schedule(
              () -> request.result.completeExceptionally(timeout(request)),
              TIMEOUT.toMillis(),
              TimeUnit.MILLISECONDS);
      request.result.whenComplete(
          (result, failure) -> {
            inFlight.remove(id);
            timer.cancel(false);
          });
      connecting.addListener(
          connected -> {
            if (connected.isSuccess()) {
              transmit(request, id);
            } else {
              loop.execute(() -> breakDown(connected.cause()));
            }
          });
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      int length = packet.content().readableBytes();
      packet.content().readBytes(message.load(length), 0, length);
      InFlight<?> request = length < Header.LENGTH ? null : inFlight.get(message.id());
      if (request == null) {
        return;
      }
      silence.set(TIMEOUT.multipliedBy(2));
      try {
        switch (request.exchange.receive(message, PeerRoute.localAddressOf(context.channel()))) {
          case DONE, ABANDONED -> request.succeed();
          case AWAITS_MORE, NOT_OURS -> {}
        }
      } catch (PeerException e) {
        if (e.isRejection() || e.isUnreachable()) {
          request.result.completeExceptionally(e);
        } else {
          request.suspicion = e; // RFC 8945 section 5.4
        }
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      breakDown(cause);
    }

    private void transmit(InFlight<?> request, int id) {
      request.exchange.writeRequest(writer, id);
      Channel channel = connecting.channel();
      channel.writeAndFlush(
          channel
              .alloc()
              .directBuffer(writer.length())
              .writeBytes(writer.bytes(), 0, writer.length()),
          channel.voidPromise());
    }

    /**
     * Retires a socket that has heard nothing for a while, once its last requests have timed out.
     */
    private void fallSilent() {
      if (links.remove(route, this) && !inFlight.isEmpty()) {
        tryAnotherAddress();
      }
      if (inFlight.isEmpty()) {
        close();
      } else {
        silence.set(TIMEOUT);
      }
    }

    private void breakDown(Throwable cause) {
      if (links.remove(route, this)) {
        tryAnotherAddress();
      }
      close();
      Exception failure = Transports.unreachable(cause);
      List.copyOf(inFlight.values())
          .forEach(request -> request.result.completeExceptionally(failure));
    }

    private void tryAnotherAddress() {
      resolver.forget(route.host());
      failures.merge(route, 1, Integer::sum);
    }

    private void close() {
      silence.cancel();
      if (connecting.channel().isRegistered()) {
        connecting.channel().close();
      }
    }

    private int unusedId() {
      int id;
      do {
        id = ThreadLocalRandom.current().nextInt(1 << Short.SIZE);
      } while (inFlight.containsKey(id));
      return id;
    }

    private static PeerException timeout(InFlight<?> request) {
      return request.suspicion != null
          ? request.suspicion
          : PeerException.unreachable(
              "did not answer "
                  + request.exchange.description()
                  + ": check that it is up, and that no firewall blocks UDP");
    }
  }
}
