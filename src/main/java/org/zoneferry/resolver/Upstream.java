package org.zoneferry.resolver;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufHolder;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.zoneferry.dns.Entropy;
import org.zoneferry.dns.Header;
import org.zoneferry.net.Transports;

/**
 * Sends queries to other servers. Each has a random ID and a connected socket of its own, so the
 * kernel picks a random port and drops datagrams from elsewhere (RFC 5452 section 9).
 */
record Upstream(EventLoop loop, ZoneShares shares) {
  private static final int MAX_DATAGRAM = 4096;

  /** Without a response, {@code why} follows the server's address in a sentence. */
  record Heard(@Nullable Message response, Duration time, String why, boolean silent) {}

  /** Completes on the loop, and never exceptionally. */
  CompletableFuture<Heard> ask(
      InetSocketAddress server, Message question, boolean tcp, Duration patience) {
    Message query = question.clone();
    query.getHeader().setID((int) Entropy.nextLong() & 0xffff);
    Call call = new Call(query, tcp);
    Channel channel;
    try {
      channel =
          tcp
              ? Transports.newSocket(server.getAddress())
              : Transports.newDatagram(server.getAddress());
    } catch (RuntimeException e) {
      loop.execute(() -> call.fail(e));
      return call.heard;
    }
    if (tcp) {
      channel
          .pipeline()
          .addLast(new LengthFieldBasedFrameDecoder(Header.MAX_MESSAGE_LENGTH + 2, 0, 2, 0, 2));
    } else {
      channel.config().setRecvByteBufAllocator(new FixedRecvByteBufAllocator(MAX_DATAGRAM));
    }
    channel.pipeline().addLast(call);
    Future<?> timer =
        loop.schedule(
            () -> call.end(null, "does not answer", true),
            patience.toNanos(),
            TimeUnit.NANOSECONDS);
    loop.register(channel);
    channel
        .connect(server)
        .addListener(
            connected -> {
              if (!connected.isSuccess()) {
                call.fail(connected.cause());
              }
            });
    return call.heard.whenComplete(
        (heard, failure) -> {
          timer.cancel(false);
          channel.close();
        });
  }

  /** The response to a query; null for anything else, which may be forged and is ignored. */
  static @Nullable Message responseTo(Message query, byte[] wire) {
    Message response;
    try {
      response = new Message(wire);
    } catch (IOException | RuntimeException malformed) {
      return null;
    }
    // A server that knows no EDNS may not repeat the question.
    boolean sameQuestion =
        response.getSection(Section.QUESTION).equals(query.getSection(Section.QUESTION))
            || (response.getQuestion() == null && response.getRcode() == Rcode.FORMERR);
    return sameQuestion
            && response.getHeader().getID() == query.getHeader().getID()
            && response.getHeader().getFlag(Flags.QR)
            && response.getHeader().getOpcode() == Opcode.QUERY
        ? response
        : null;
  }

  private static final class Call extends SimpleChannelInboundHandler<Object> {
    private final CompletableFuture<Heard> heard = new CompletableFuture<>();
    private final long started = System.nanoTime();
    private final Message query;
    private final boolean tcp;

    Call(Message query, boolean tcp) {
      this.query = query;
      this.tcp = tcp;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      byte[] wire = query.toWire();
      ByteBuf out = context.alloc().buffer(2 + wire.length);
      if (tcp) {
        out.writeShort(wire.length);
      }
      context
          .writeAndFlush(out.writeBytes(wire))
          .addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Object received) {
      ByteBuf content =
          received instanceof ByteBufHolder datagram ? datagram.content() : (ByteBuf) received;
      Message response = responseTo(query, ByteBufUtil.getBytes(content));
      if (response != null) {
        end(response, "", false);
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      end(null, "closes the connection", false);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      fail(cause);
    }

    void fail(Throwable cause) {
      end(null, Transports.whyUnreachable(cause), false);
    }

    void end(@Nullable Message response, String why, boolean silent) {
      heard.complete(
          new Heard(response, Duration.ofNanos(System.nanoTime() - started), why, silent));
    }
  }
}
