package org.zoneferry.net;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.channel.unix.UnixChannelOption;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.zoneferry.answer.Responder;

/** UDP where {@link NativeUdp} is not to be had. */
final class NettyUdp implements UdpListeners {
  private static final int DATAGRAMS_PER_READ = 64;

  /** One octet more than a request may have, which shows a datagram that is too long. */
  private static final int SLOT = DatagramRules.MAX_REQUEST + 1;

  // Linux's numbers, for ignoring path-MTU messages (RFC 9715 section 3.1).
  private static final ChannelOption<Integer> IP_MTU_DISCOVER =
      new IntegerUnixChannelOption("IP_MTU_DISCOVER", 0, 10);
  private static final ChannelOption<Integer> IPV6_MTU_DISCOVER =
      new IntegerUnixChannelOption("IPV6_MTU_DISCOVER", 41, 23);
  private static final int PMTUDISC_OMIT = 5;

  private final int workers;
  private final Supplier<Responder> responders;
  private final RequestService service;

  /** Apart from the TCP loops, so that a transfer never holds up a datagram. */
  private final EventLoopGroup loops;

  private final List<Channel> channels = new ArrayList<>();

  /** {@code responders} gives the calling thread's own. */
  NettyUdp(int workers, Supplier<Responder> responders, RequestService service) {
    this.workers = workers;
    this.responders = responders;
    this.service = service;
    loops = Transports.newGroup("udp", workers);
  }

  @Override
  public void bind(InetSocketAddress address) throws ListenException {
    // With epoll each worker has a socket of its own, and the kernel spreads the clients.
    int sockets = Transports.EPOLL ? workers : 1;
    for (InetSocketAddress local : LocalAddresses.expand(address)) {
      Bootstrap bootstrap = bootstrap(local, address.getAddress().isAnyLocalAddress());
      for (int i = 0; i < sockets; i++) {
        ChannelFuture binding = bootstrap.bind(local).awaitUninterruptibly();
        if (!binding.isSuccess()) {
          throw ListenException.binding("listen", local, binding.cause());
        }
        channels.add(binding.channel());
      }
    }
  }

  @Override
  public void open() {
    channels.forEach(channel -> channel.config().setAutoRead(true));
  }

  @Override
  public OptionalLong drops() {
    return OptionalLong.empty();
  }

  @Override
  public void close() {
    Transports.shutDown(loops);
  }

  private Bootstrap bootstrap(InetSocketAddress address, boolean sharesPort) {
    ChannelFactory<Channel> factory = () -> Transports.newDatagram(address.getAddress());
    Bootstrap bootstrap =
        new Bootstrap()
            .group(loops)
            .channelFactory(factory)
            .option(ChannelOption.AUTO_READ, false)
            .option(ChannelOption.SO_REUSEADDR, sharesPort)
            .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER)
            .option(ChannelOption.SO_SNDBUF, SOCKET_BUFFER)
            .handler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel.pipeline().addLast(new UdpHandler(responders.get(), service));
                  }
                });
    if (!Transports.EPOLL) {
      return bootstrap.option(
          ChannelOption.RECVBUF_ALLOCATOR,
          new FixedRecvByteBufAllocator(SLOT).maxMessagesPerRead(DATAGRAMS_PER_READ));
    }
    if (address.getAddress() instanceof Inet6Address) {
      bootstrap.option(IPV6_MTU_DISCOVER, PMTUDISC_OMIT);
    }
    // recvmmsg needs both a payload size and a buffer of many such payloads.
    return bootstrap
        .option(IP_MTU_DISCOVER, PMTUDISC_OMIT)
        .option(UnixChannelOption.SO_REUSEPORT, workers > 1)
        .option(EpollChannelOption.IP_FREEBIND, sharesPort)
        .option(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, SLOT)
        .option(
            ChannelOption.RECVBUF_ALLOCATOR,
            new FixedRecvByteBufAllocator(SLOT * DATAGRAMS_PER_READ).maxMessagesPerRead(1));
  }
}
