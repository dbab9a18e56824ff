package org.zoneferry.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.Request;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.Transport;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Limits;
import org.zoneferry.dns.AddressBuffer;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Refusal;
import org.zoneferry.host.Daemons;

/**
 * One client's connection (RFC 7766). Queries may be pipelined and are answered even during a
 * transfer. Nothing is read or produced faster than the client takes it.
 */
final class TcpSession extends ChannelInboundHandlerAdapter {
  private static final ThrottledLog LOG = new ThrottledLog(TcpSession.class);
  private static final int MAX_DEFERRED = 32;
  private static final int WRITE_OCTETS = 64 << 10;

  /** How much of a transfer goes out before the loop's other connections get a turn. */
  private static final int TURN_OCTETS = 512 << 10;

  private record Sending(RequestService.Stream stream, long startedAt) {}

  private final Channel channel;
  private final InetAddress client;
  private final AddressBuffer remote = new AddressBuffer();
  private final AddressBuffer local = new AddressBuffer();
  private final Responder responder;
  private final RequestService service;
  private final Limits limits;
  private final Frames frames = new Frames();
  private final Deque<Sending> transfers = new ArrayDeque<>();
  private final Deadline deadline;
  private @Nullable ByteBuf output;
  private int deferred;
  private int unsentWrites;

  private boolean inputEnded;
  private boolean working;
  private boolean turnScheduled;

  TcpSession(
      Channel channel,
      InetAddress client,
      Responder responder,
      RequestService service,
      Limits limits) {
    this.channel = channel;
    this.client = client;
    remote.set((InetSocketAddress) channel.remoteAddress());
    local.set((InetSocketAddress) channel.localAddress());
    this.responder = responder;
    this.service = service;
    this.limits = limits;
    deadline = new Deadline(channel.eventLoop(), this::timedOut);
    deadline.set(limits.tcpIdle());
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    frames.add(context.alloc(), (ByteBuf) bytes);
    work();
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    work();
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent || event instanceof SslCloseCompletionEvent) {
      inputEnded = true;
      work();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    deadline.cancel();
    frames.release();
    abandonTransfers("the client closed the connection");
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause.getCause() instanceof SSLException) {
      LOG.warn("TLS with {} failed: {}", Addresses.format(client), TlsContexts.reason(cause));
    } else if (cause instanceof LinkageError) {
      Daemons.fatal(cause); // a class that failed to load once never will
    } else if (!(cause instanceof IOException)) {
      LOG.warn("closed the connection from {}: {}", Addresses.format(client), cause.toString());
    }
    channel.close();
  }

  private void work() {
    if (working || !channel.isActive()) {
      return;
    }
    working = true;
    try {
      while (frames.hasNext() && canTakeMore()) {
        answerNext();
      }
      for (int sent = 0; sent < TURN_OCTETS && !transfers.isEmpty() && channel.isWritable(); ) {
        sent += continueTransfer();
      }
      writeOutput();
    } finally {
      working = false;
    }
    channel.config().setAutoRead(!frames.hasNext());
    if (channel.isWritable() && (!transfers.isEmpty() || (frames.hasNext() && canTakeMore()))) {
      scheduleTurn();
    }
    closeIfFinished();
  }

  private boolean canTakeMore() {
    return channel.isWritable() && deferred < MAX_DEFERRED;
  }

  private void answerNext() {
    frames.next(responder.request());
    SslHandler tls = channel.pipeline().first() instanceof SslHandler handler ? handler : null;
    responder.requester().address().set(remote);
    responder.requester().asked().set(local);
    Responder.Outcome outcome = responder.respond(tls == null ? Transport.TCP : Transport.TLS);
    if (outcome == Responder.Done.SEND) {
      send(responder.response());
    } else if (outcome instanceof Responder.Deferred later) {
      Request request = later.request();
      if (tls != null && request.isTransfer() && !TlsContexts.agreedOnDot(tls)) {
        request.reply().refuse(Refusal.refused("a transfer over TLS needs ALPN \"dot\""));
        sendLate(later);
        return;
      }
      deferred++;
      service
          .serve(request)
          .thenAcceptAsync(response -> deliver(later, response), channel.eventLoop())
          .exceptionally(
              failure -> {
                channel.pipeline().fireExceptionCaught(failure);
                return null;
              });
    }
  }

  private void deliver(Responder.Deferred later, RequestService.Response response) {
    if (response instanceof RequestService.Stream stream) {
      transfers.add(new Sending(stream, System.nanoTime()));
    } else {
      deferred--;
    }
    if (!channel.isActive()) {
      abandonTransfers("the client closed the connection");
      return;
    }
    if (response instanceof RequestService.Single) {
      sendLate(later);
    }
    work();
  }

  private void sendLate(Responder.Deferred later) {
    if (later.release()) {
      send(later.request().reply().writer());
    }
  }

  /** Transfers take turns, so that a small one does not wait for a large (RFC 9103 section 6.1). */
  private int continueTransfer() {
    Sending sending = transfers.element();
    RequestService.Stream stream = sending.stream;
    if (isOverdue(sending)) {
      abort("it took longer than limits.transfer-time");
      return 0;
    }
    MessageWriter message = stream.transfer().next();
    transfers.remove();
    if (stream.transfer().isDone()) {
      deferred--;
      stream.ended().accept(stream.transfer().failure());
    } else {
      transfers.add(sending);
    }
    send(message);
    return message.length();
  }

  private void send(MessageWriter message) {
    if (output != null && output.writableBytes() < Frames.PREFIX + message.length()) {
      writeOutput();
    }
    if (output == null) {
      boolean more = frames.hasNext() || !transfers.isEmpty();
      output =
          channel
              .alloc()
              .directBuffer(Math.max(more ? WRITE_OCTETS : 0, Frames.PREFIX + message.length()));
    }
    Frames.append(output, message);
  }

  private void writeOutput() {
    ByteBuf bytes = output;
    if (bytes == null) {
      return;
    }
    output = null;
    if (unsentWrites++ == 0) {
      deadline.set(limits.tcpStall());
    }
    channel
        .writeAndFlush(bytes)
        .addListener(
            written -> {
              deadline.set(--unsentWrites > 0 ? limits.tcpStall() : limits.tcpIdle());
              closeIfFinished();
            });
  }

  private void scheduleTurn() {
    if (!turnScheduled) {
      turnScheduled = true;
      // A scheduled task waits for the loop's next round of I/O; an executed one would not.
      channel
          .eventLoop()
          .schedule(
              () -> {
                turnScheduled = false;
                work();
              },
              0,
              TimeUnit.NANOSECONDS);
    }
  }

  private void closeIfFinished() {
    if (inputEnded && !working && deferred == 0 && unsentWrites == 0 && !frames.hasNext()) {
      channel.close();
    }
  }

  private void timedOut() {
    if (transfers.stream().anyMatch(this::isOverdue)) {
      abort("it took longer than limits.transfer-time");
    } else if (unsentWrites > 0 && Transports.hasDeliveredWithin(channel, limits.tcpStall())) {
      deadline.set(limits.tcpStall().dividedBy(4)); // the client is slow, but it reads
    } else if (unsentWrites > 0) {
      LOG.warn(
          "closed the connection from {}: it read nothing within limits.tcp-stall",
          Addresses.format(client));
      abort("the client read nothing within limits.tcp-stall");
    } else if (deferred > 0
        || Transports.hasDeliveredWithin(channel, limits.tcpIdle().dividedBy(2))) {
      deadline.set(limits.tcpIdle()); // the client is waiting for us, or for what the kernel holds
    } else {
      channel.close();
    }
  }

  private boolean isOverdue(Sending sending) {
    return System.nanoTime() - sending.startedAt > limits.transferTime().toNanos();
  }

  private void abort(String why) {
    abandonTransfers(why);
    channel.close();
  }

  private void abandonTransfers(String why) {
    while (!transfers.isEmpty()) {
      transfers.remove().stream.ended().accept(why);
    }
  }
}
