package org.zoneferry.net;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.FastThreadLocal;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.zoneferry.answer.Responder;
import org.zoneferry.config.Config;
import org.zoneferry.config.Limits;
import org.zoneferry.net.linux.BatchSocket;

/**
 * The sockets on which the server answers. They are bound at once but read only after {@link
 * #open}, so that early queries wait in the kernel instead of failing.
 */
public final class Listeners implements AutoCloseable {
  /** The system property that, set to {@code netty}, turns the native UDP path off. */
  static final String UDP_PROPERTY = "zoneferry.udp";

  private static final WriteBufferWaterMark TCP_BACKLOG =
      new WriteBufferWaterMark(128 << 10, 256 << 10);

  private final UdpListeners udp;
  private final EventLoopGroup tcpLoops;

  private final List<Channel> channels = new ArrayList<>();
  private final FastThreadLocal<Responder> responders;
  private final RequestService service;
  private final Supplier<Limits> limits;
  private final ConnectionCounts connections;
  private volatile @Nullable SslContext tls;

  public Listeners(
      int workers,
      Supplier<Responder> newResponder,
      RequestService service,
      Supplier<Limits> limits,
      Descriptors descriptors) {
    this.service = service;
    this.limits = limits;
    tcpLoops = Transports.newGroup("tcp", workers);
    connections = new ConnectionCounts(limits, descriptors);
    responders =
        new FastThreadLocal<>() {
          @Override
          protected Responder initialValue() {
            return newResponder.get();
          }
        };
    udp =
        prefersNativeUdp() && loadNativeUdp()
            ? new NativeUdp(workers, newResponder, service)
            : new NettyUdp(workers, responders::get, service);
  }

  /** Loads native code ahead of need. */
  public static void preload() {
    if (prefersNativeUdp()) {
      BatchSocket.load();
    }
  }

  public void bind(Config config) throws ListenException {
    for (InetSocketAddress address : LocalAddresses.withoutOverlap(config.listen())) {
      bindTcp("listen", address, false);
      udp.bind(address);
    }
    Config.TlsListener secure = config.tls();
    if (secure != null) {
      loadCertificate(secure);
      for (InetSocketAddress address : LocalAddresses.withoutOverlap(secure.listen())) {
        bindTcp("tls.listen", address, true);
      }
    }
  }

  /** Reads the certificate for new connections. After a failure the old one stays. */
  public void loadCertificate(Config.TlsListener settings) throws ListenException {
    tls = TlsContexts.forServer(settings);
  }

  public void open() {
    udp.open();
    channels.forEach(channel -> channel.config().setAutoRead(true));
  }

  /** How the sockets are served, for the log. */
  public String methods() {
    return Transports.name() + (udp instanceof NativeUdp ? " and recvmmsg" : "");
  }

  /** The datagrams that the kernel has dropped, if that can be known. */
  public OptionalLong udpDrops() {
    return udp.drops();
  }

  public int tcpConnections() {
    return connections.total();
  }

  @Override
  public void close() {
    udp.close();
    Transports.shutDown(tcpLoops);
  }

  private void bindTcp(String setting, InetSocketAddress address, boolean secure)
      throws ListenException {
    ChannelFactory<ServerChannel> factory = () -> Transports.newServer(address.getAddress());
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(tcpLoops)
            .channelFactory(factory)
            .option(ChannelOption.AUTO_READ, false)
            .option(ChannelOption.SO_REUSEADDR, true)
            .handler(new Admission(connections))
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, TCP_BACKLOG)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    accept(channel, secure);
                  }
                });
    keep(setting, address, bootstrap.bind(address));
  }

  private void accept(Channel channel, boolean secure) {
    InetSocketAddress client = (InetSocketAddress) channel.remoteAddress();
    Responder responder = responders.get();
    responder.requester().address().set(client);
    if (responder.ignoresRequester()) {
      channel.close();
      return;
    }
    if (secure) {
      SslHandler handler = requireNonNull(tls).newHandler(channel.alloc());
      handler.setHandshakeTimeoutMillis(limits.get().tcpIdle().toMillis());
      channel.pipeline().addLast(handler);
    }
    channel
        .pipeline()
        .addLast(new TcpSession(channel, client.getAddress(), responder, service, limits.get()));
  }

  private static boolean prefersNativeUdp() {
    return Transports.EPOLL
        && BatchSocket.suitsThisSystem()
        && !"netty".equals(System.getProperty(UDP_PROPERTY));
  }

  private static boolean loadNativeUdp() {
    Optional<String> failure = BatchSocket.load();
    if (failure.isPresent()) {
      LoggerFactory.getLogger(Listeners.class)
          .warn("UDP will be slower, because a native library did not load: {}", failure.get());
    }
    return failure.isEmpty();
  }

  private void keep(String setting, InetSocketAddress address, ChannelFuture binding)
      throws ListenException {
    if (!binding.awaitUninterruptibly().isSuccess()) {
      throw ListenException.binding(setting, address, binding.cause());
    }
    channels.add(binding.channel());
  }
}
