package org.zoneferry.net;

import static java.util.Objects.requireNonNullElse;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.zoneferry.config.Limits;
import org.zoneferry.config.Peer;
import org.zoneferry.transfer.LocalFaultException;
import org.zoneferry.transfer.PeerException;

/** Opens connections to peers, trying each of a host's addresses. TLS never falls back to TCP. */
final class Connector {
  private final EventLoop loop;
  private final Executor blocking;
  private final HostResolver resolver;
  private final Supplier<Limits> limits;
  private final Map<Peer.Tls, SslContext> contexts = new ConcurrentHashMap<>();

  Connector(EventLoop loop, Executor blocking, HostResolver resolver, Supplier<Limits> limits) {
    this.loop = loop;
    this.blocking = blocking;
    this.resolver = resolver;
    this.limits = limits;
  }

  /** Completes on the loop with a channel that is ready for requests. */
  CompletableFuture<Channel> connect(PeerRoute route) {
    CompletableFuture<Channel> connected =
        resolver.resolve(route.host()).thenCompose(addresses -> connect(route, addresses, 0));
    Peer.Tls tls = route.tls();
    return tls == null ? connected : connected.thenCompose(channel -> secure(channel, route, tls));
  }

  void forgetCertificates() {
    contexts.clear();
  }

  private CompletableFuture<Channel> connect(
      PeerRoute route, List<InetAddress> addresses, int index) {
    InetAddress address = addresses.get(index);
    ChannelFactory<Channel> factory = () -> Transports.newSocket(address);
    CompletableFuture<Channel> result = new CompletableFuture<>();
    ChannelFuture connecting =
        new Bootstrap()
            .group(loop)
            .channelFactory(factory)
            .disableResolver()
            .option(
                ChannelOption.CONNECT_TIMEOUT_MILLIS,
                (int) Math.min(Integer.MAX_VALUE, limits.get().connectTime().toMillis()))
            .handler(new UntilReady())
            .connect(new InetSocketAddress(address, route.port()), route.localFor(address));
    connecting.addListener(
        done ->
            loop.execute(
                () -> {
                  if (done.isSuccess()) {
                    result.complete(connecting.channel());
                  } else {
                    resolver.forget(route.host());
                    result.completeExceptionally(explain(done.cause()));
                  }
                }));
    return index + 1 == addresses.size()
        ? result
        : result.exceptionallyCompose(failure -> connect(route, addresses, index + 1));
  }

  private CompletableFuture<Channel> secure(Channel channel, PeerRoute route, Peer.Tls settings) {
    CompletableFuture<Channel> result = new CompletableFuture<>();
    blocking.execute(
        () -> {
          try {
            SslContext context = contexts.get(settings);
            if (context == null) {
              context = TlsContexts.forClient(settings);
              contexts.put(settings, context);
            }
            SslHandler handler =
                context.newHandler(
                    channel.alloc(),
                    requireNonNullElse(settings.name(), route.host()),
                    route.port());
            loop.execute(() -> shakeHands(channel, handler, settings, result));
          } catch (PeerException | LocalFaultException | RuntimeException e) {
            loop.execute(() -> result.completeExceptionally(e));
          }
        });
    return result.whenComplete(
        (secured, failure) -> {
          if (failure != null) {
            channel.close();
          }
        });
  }

  private void shakeHands(
      Channel channel, SslHandler handler, Peer.Tls settings, CompletableFuture<Channel> result) {
    handler.setHandshakeTimeoutMillis(limits.get().connectTime().toMillis());
    channel.pipeline().addFirst(handler);
    if (!channel.isActive()) {
      result.completeExceptionally(
          PeerException.unreachable(
              "closed the connection before TLS began: check its limits on connections"));
    }
    handler
        .handshakeFuture()
        .addListener(
            done -> {
              try {
                if (!done.isSuccess()) {
                  throw PeerException.unreachable(
                      "failed the TLS handshake ("
                          + TlsContexts.reason(done.cause())
                          + "): check that it offers TLS 1.3 on this port, with a certificate that fits tls.name and tls.ca-file");
                }
                TlsContexts.authenticate(handler, settings);
                result.complete(channel);
              } catch (PeerException e) {
                result.completeExceptionally(e);
              }
            });
  }

  private static Exception explain(Throwable failure) {
    if (failure instanceof ConnectTimeoutException) {
      return PeerException.unreachable(
          "accepted no connection within limits.connect-time: check that it is up, and that no firewall blocks TCP");
    }
    return Transports.unreachable(failure);
  }

  /** Takes the errors before a connection is handed over; its future has reported them already. */
  private static final class UntilReady extends ChannelInboundHandlerAdapter {
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (equals(context.pipeline().last())) {
        context.close();
      } else {
        context.fireExceptionCaught(cause);
      }
    }
  }
}
