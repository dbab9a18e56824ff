package org.zoneferry.historic;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Map;
import java.util.function.Supplier;
import org.zoneferry.answer.AnswerPolicy;
import org.zoneferry.answer.RateLimiter;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Ien61Settings;
import org.zoneferry.dns.Audience;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Requester;
import org.zoneferry.net.ThrottledLog;
import org.zoneferry.net.Transports;
import org.zoneferry.zone.Catalog;

/**
 * The Internet Name Server of IEN 61, over UDP. It has its own thread, since a miss reads a whole
 * zone.
 */
public final class Ien61Server implements AutoCloseable {
  private static final ThrottledLog LOG = new ThrottledLog(Ien61Server.class);

  /** To the rate limiter, all replies to one network are alike. */
  private static final int SUBJECT = 61;

  private final EventLoopGroup group = Transports.newGroup("ien61", 1);
  private final InetSocketAddress address;
  private final Ien61Names names;
  private final Supplier<AnswerPolicy> policies;
  private volatile Map<String, Name> networks;

  public Ien61Server(Ien61Settings settings, Catalog catalog, Supplier<AnswerPolicy> policies)
      throws IOException {
    this.policies = policies;
    address = settings.listen();
    networks = settings.networks();
    names = new Ien61Names(catalog);
    Channel channel = Transports.newDatagram(address.getAddress());
    channel.pipeline().addLast(new Handler());
    group.register(channel);
    Throwable failure = channel.bind(address).awaitUninterruptibly().cause();
    if (failure != null) {
      close();
      throw new IOException(
          "ien61 cannot listen on " + Addresses.format(address) + ": " + Transports.reason(failure),
          failure);
    }
  }

  public InetSocketAddress address() {
    return address;
  }

  public void serve(Map<String, Name> newNetworks) {
    networks = newNetworks;
  }

  @Override
  public void close() {
    Transports.shutDown(group);
  }

  private boolean admits(Requester client) {
    AnswerPolicy policy = policies.get();
    Audience ignored = policy.ignored();
    RateLimiter limiter = policy.rateLimiter();
    return (ignored == null || !ignored.includes(client))
        && (limiter == null
            || limiter.allows(client.address(), SUBJECT, Instant.now().getEpochSecond()));
  }

  private final class Handler extends SimpleChannelInboundHandler<DatagramPacket> {
    private final Requester client = new Requester();

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      client.address().set(packet.sender());
      Ien61Block request = Ien61Block.parse(ByteBufUtil.getBytes(packet.content()));
      Ien61Block reply =
          request != null && admits(client) ? names.reply(request, networks, client) : null;
      if (reply != null && context.channel().isWritable()) {
        context.writeAndFlush(
            new DatagramPacket(Unpooled.wrappedBuffer(reply.toWire()), packet.sender()));
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      LOG.warn("an IEN 61 request was lost", cause);
    }
  }
}
