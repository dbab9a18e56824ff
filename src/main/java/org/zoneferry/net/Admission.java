package org.zoneferry.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.net.InetSocketAddress;

/**
 * Counts or closes each connection as it is accepted. Were that left to the connection's own loop,
 * a burst could take every descriptor on the way there.
 */
final class Admission extends ChannelInboundHandlerAdapter {
  private final ConnectionCounts connections;

  Admission(ConnectionCounts connections) {
    this.connections = connections;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object accepted) {
    Channel channel = (Channel) accepted;
    if (channel.remoteAddress() instanceof InetSocketAddress remote
        && connections.admit(remote.getAddress())) {
      channel.closeFuture().addListener(closed -> connections.release(remote.getAddress()));
      context.fireChannelRead(channel);
    } else {
      channel.unsafe().closeForcibly();
    }
  }
}
