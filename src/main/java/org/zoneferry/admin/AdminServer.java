package org.zoneferry.admin;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.zoneferry.net.ListenException;
import org.zoneferry.net.Transports;

/** The admin listener. One event loop has all connections, so a client costs no thread. */
public final class AdminServer implements AutoCloseable {
  /** Bodies are cut into chunks of their own; the kernel need not hold megabytes more. */
  private static final int SOCKET_BUFFER = 128 << 10;

  private final EventLoopGroup loop = Transports.newGroup("admin", 1);
  private final Router router;

  public AdminServer(Administered server, String token, IntSupplier maxConnections)
      throws ListenException {
    InetSocketAddress address = server.config().adminListen();
    RecentRates rates = new RecentRates(server.queryCounts(), System::nanoTime);
    long interval = RecentRates.INTERVAL.toMillis();
    loop.scheduleWithFixedDelay(rates::tick, interval, interval, TimeUnit.MILLISECONDS);
    router = new Router(new Gate(address, token), routesOf(server, rates));
    OpenConnections connections = new OpenConnections(maxConnections);
    ChannelFactory<ServerChannel> factory = () -> Transports.newServer(address.getAddress());
    ChannelFuture binding =
        new ServerBootstrap()
            .group(loop)
            .channelFactory(factory)
            .option(ChannelOption.SO_REUSEADDR, true)
            .childOption(ChannelOption.ALLOCATOR, UnpooledByteBufAllocator.DEFAULT)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childOption(ChannelOption.SO_SNDBUF, SOCKET_BUFFER)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    HttpConnection.serve(
                        channel, router, connections, server.config().limits().adminRequestSize());
                  }
                })
            .bind(address);
    if (!binding.awaitUninterruptibly().isSuccess()) {
      close();
      throw ListenException.binding("admin.listen", address, binding.cause());
    }
  }

  @Override
  public void close() {
    Transports.shutDown(loop);
    router.close();
  }

  private static List<Route> routesOf(Administered server, RecentRates rates) {
    return Stream.of(
            new StatusRoutes(server).routes(),
            new StatsRoutes(server, rates).routes(),
            new CommandRoutes(server).routes(),
            new RecordRoutes(server).routes(),
            new ZoneRoutes(server).routes(),
            new ResolverRoutes(server).routes(),
            new UpdateRoutes(server).routes(),
            new KeyRoutes(server).routes(),
            PageRoutes.routes())
        .flatMap(List::stream)
        .toList();
  }
}
