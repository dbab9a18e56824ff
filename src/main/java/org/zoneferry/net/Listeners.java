package org.zoneferry.net;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.unix.UnixChannelOption;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.FastThreadLocal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.Responder;
import org.zoneferry.config.Config;
import org.zoneferry.config.Limits;

/**
 * The sockets on which the server answers. They are bound at once but read only after {@link
 * #open}, so that early queries wait in the kernel instead of failing.
 */
public final class Listeners implements AutoCloseable {
  private static final int DATAGRAMS_PER_READ = 64;
  private static final int MAX_QUERY_DATAGRAM = 2048;
  private static final int UDP_SOCKET_BUFFER = 4 << 20;
  private static final WriteBufferWaterMark TCP_BACKLOG =
      new WriteBufferWaterMark(128 << 10, 256 << 10);

  private final int workers;
  private final EventLoopGroup udpLoops;

  /** Apart from the UDP loops, so that a transfer never holds up a datagram. */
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
    this.workers = workers;
    this.service = service;
    this.limits = limits;
    udpLoops = Transports.newGroup("udp", workers);
    tcpLoops = Transports.newGroup("tcp", workers);
    connections = new ConnectionCounts(limits, descriptors);
    responders =
        new FastThreadLocal<>() {
          @Override
          protected Responder initialValue() {
            return newResponder.get();
          }
        };
  }

  public void bind(Config config) throws ListenException {
    for (InetSocketAddress address : LocalAddresses.withoutOverlap(config.listen())) {
      bindTcp("listen", address, false);
      for (InetSocketAddress local : LocalAddresses.expand(address)) {
        bindUdp(local, address.getAddress().isAnyLocalAddress());
      }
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
    channels.forEach(channel -> channel.config().setAutoRead(true));
  }

  public int tcpConnections() {
    return connections.total();
  }

  @Override
  public void close() {
    Transports.shutDown(udpLoops);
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
    InetAddress client = ((InetSocketAddress) channel.remoteAddress()).getAddress();
    if (secure) {
      SslHandler handler = requireNonNull(tls).newHandler(channel.alloc());
      handler.setHandshakeTimeoutMillis(limits.get().tcpIdle().toMillis());
      channel.pipeline().addLast(handler);
    }
    channel
        .pipeline()
        .addLast(new TcpSession(channel, client, responders.get(), service, limits.get()));
  }

  /** With epoll each worker has a socket of its own, and the kernel spreads the clients. */
  private void bindUdp(InetSocketAddress address, boolean sharesPort) throws ListenException {
    int sockets = Transports.EPOLL ? workers : 1;
    ChannelFactory<Channel> factory = () -> Transports.newDatagram(address.getAddress());
    for (int i = 0; i < sockets; i++) {
      Bootstrap bootstrap =
          new Bootstrap()
              .group(udpLoops)
              .channelFactory(factory)
              .option(ChannelOption.AUTO_READ, false)
              .option(ChannelOption.SO_REUSEADDR, sharesPort)
              .option(ChannelOption.SO_RCVBUF, UDP_SOCKET_BUFFER)
              .option(ChannelOption.SO_SNDBUF, UDP_SOCKET_BUFFER)
              .handler(
                  new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                      channel.pipeline().addLast(new UdpHandler(responders.get(), service));
                    }
                  });
      if (Transports.EPOLL) {
        // recvmmsg needs both a payload size and a buffer of many such payloads.
        bootstrap
            .option(UnixChannelOption.SO_REUSEPORT, sockets > 1)
            .option(EpollChannelOption.IP_FREEBIND, sharesPort)
            .option(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, MAX_QUERY_DATAGRAM)
            .option(
                ChannelOption.RECVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(MAX_QUERY_DATAGRAM * DATAGRAMS_PER_READ)
                    .maxMessagesPerRead(1));
      } else {
        bootstrap.option(
            ChannelOption.RECVBUF_ALLOCATOR,
            new FixedRecvByteBufAllocator(MAX_QUERY_DATAGRAM)
                .maxMessagesPerRead(DATAGRAMS_PER_READ));
      }
      keep("listen", address, bootstrap.bind(address));
    }
  }

  private void keep(String setting, InetSocketAddress address, ChannelFuture binding)
      throws ListenException {
    if (!binding.awaitUninterruptibly().isSuccess()) {
      throw ListenException.binding(setting, address, binding.cause());
    }
    channels.add(binding.channel());
  }
}
