package org.zoneferry.net;

import static java.util.Objects.requireNonNullElse;

import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.epoll.EpollTcpInfo;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.PortUnreachableException;
import java.nio.channels.spi.SelectorProvider;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.zoneferry.transfer.PeerException;

/** Event loops and channels: epoll where it is available, and NIO elsewhere. */
public final class Transports {
  static final boolean EPOLL = Epoll.isAvailable();

  private Transports() {}

  public static String name() {
    return EPOLL ? "epoll" : "NIO";
  }

  public static EventLoopGroup newGroup(String name, int threads) {
    return new WatchedLoops(
        name, threads, EPOLL ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  }

  public static void shutDown(EventLoopGroup group) {
    group.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  public static Channel newDatagram(InetAddress address) {
    return EPOLL
        ? new EpollDatagramChannel(family(address))
        : new NioDatagramChannel(family(address));
  }

  public static ServerChannel newServer(InetAddress address) {
    return EPOLL
        ? new EpollServerSocketChannel(family(address))
        : new NioServerSocketChannel(SelectorProvider.provider(), family(address));
  }

  public static Channel newSocket(InetAddress address) {
    return EPOLL
        ? new EpollSocketChannel(family(address))
        : new NioSocketChannel(SelectorProvider.provider(), family(address));
  }

  /**
   * Whether the other end has taken some octets within this time. Linux reports room for more only
   * when a third of a socket's buffer is free, which can be megabytes.
   */
  static boolean hasDeliveredWithin(Channel channel, Duration time) {
    if (!(EPOLL && channel instanceof EpollSocketChannel socket && socket.isActive())) {
      return false;
    }
    EpollTcpInfo info = socket.tcpInfo();
    return Math.max(info.lastDataSent(), info.lastAckRecv()) < time.toMillis();
  }

  /** The system's own words for a failure, without the name of the call and its number. */
  public static String reason(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
    return message.replaceFirst("^.*failed[^:]*: ", "").replaceAll("[^ -~]", " ");
  }

  /** Explains a failure to connect or to send, in words that follow the peer's address. */
  public static String whyUnreachable(Throwable failure) {
    String reason =
        failure instanceof PortUnreachableException
            ? "the port is closed"
            : reason(failure).replaceFirst(": \\S*/.*$", "");
    return "cannot be reached (" + reason + ")";
  }

  static Exception unreachable(Throwable failure) {
    return Shortages.orElse(
        failure,
        PeerException.unreachable(
            whyUnreachable(failure) + ": check that it is running and listens on this address"));
  }

  private static SocketProtocolFamily family(InetAddress address) {
    return address instanceof Inet4Address ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
  }
}
