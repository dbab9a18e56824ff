package org.zoneferry.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Limits;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.LocalFaultException;
import org.zoneferry.transfer.PeerException;

/** A connection to a peer, which carries one exchange at a time. */
final class PeerConnection extends ChannelInboundHandlerAdapter {
  private static final Duration KEPT_IDLE = Duration.ofSeconds(5);

  interface Listener {
    /** The exchange is over; {@code failure} is null if it has its result. */
    void ended(@Nullable Throwable failure);

    /** Nothing was received, and the request is worth sending again. */
    void needsNewConnection();

    /** The peer ignored a second request on one connection (RFC 5936 section 4.1.1). */
    void reuseFailed();
  }

  private static final class Run {
    final Exchange<?> exchange;
    final Listener listener;
    final long startedAt = System.nanoTime();
    boolean answered;

    Run(Exchange<?> exchange, Listener listener) {
      this.exchange = exchange;
      this.listener = listener;
    }
  }

  private final Channel channel;
  private final Message message;
  private final MessageWriter writer;
  private final Supplier<Limits> limits;
  private final String localAddress;
  private final Frames frames = new Frames();
  private final Deadline deadline;
  private @Nullable Run run;
  private int lastId = ThreadLocalRandom.current().nextInt();
  private boolean reused;
  private boolean closing;

  /** The two buffers are shared with the loop's other connections. */
  PeerConnection(Channel channel, Message message, MessageWriter writer, Supplier<Limits> limits) {
    this.channel = channel;
    this.message = message;
    this.writer = writer;
    this.limits = limits;
    localAddress = PeerRoute.localAddressOf(channel);
    deadline = new Deadline(channel.eventLoop(), this::timedOut);
    channel.pipeline().addLast(this);
  }

  void run(Exchange<?> exchange, Listener listener) {
    run = new Run(exchange, listener);
    if (!channel.isActive()) {
      lost("");
      return;
    }
    exchange.writeRequest(writer, ++lastId & 0xffff);
    deadline.set(exchange.isTransfer() ? limits.get().transferIdle() : limits.get().connectTime());
    channel.writeAndFlush(
        Frames.append(channel.alloc().directBuffer(Frames.PREFIX + writer.length()), writer),
        channel.voidPromise());
  }

  boolean isReusable() {
    return !closing && channel.isActive();
  }

  void close() {
    closing = true;
    channel.close();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    frames.add(context.alloc(), (ByteBuf) bytes);
    while (frames.hasNext() && !closing) {
      frames.next(message);
      if (run == null) {
        close();
      } else {
        receive(run);
      }
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    deadline.cancel();
    frames.release();
    lost("");
  }

  /** A peer that has sent close_notify answers no more, though it may leave the socket open. */
  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof SslCloseCompletionEvent closed && closed.isSuccess()) {
      lost("");
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LocalFaultException shortage = Shortages.behind(cause);
    if (shortage != null) {
      fail(shortage);
    } else if (cause instanceof IOException || cause.getCause() instanceof IOException) {
      lost(" (" + Transports.reason(cause) + ")");
    } else {
      fail(cause);
    }
  }

  private void receive(Run current) {
    boolean first = !current.answered;
    current.answered = true;
    try {
      switch (current.exchange.receive(message, localAddress)) {
        case AWAITS_MORE -> awaitMore(current);
        case DONE -> end(null);
        case ABANDONED -> {
          closing = true;
          end(null);
        }
        case NOT_OURS -> {
          if (reused && first) {
            startOver(current); // it is the rest of an earlier response
          } else {
            fail(
                new PeerException(
                    "sent a message that does not belong to "
                        + current.exchange.description()
                        + ": check for a proxy in between"));
          }
        }
      }
    } catch (PeerException e) {
      closing |= !e.isRejection();
      end(e);
    }
  }

  private void awaitMore(Run current) {
    if (System.nanoTime() - current.startedAt > limits.get().transferTime().toNanos()) {
      fail(
          PeerException.slow(
              "did not finish the transfer within limits.transfer-time: check its copy of the zone, or raise the limit"));
    } else {
      deadline.set(limits.get().transferIdle());
    }
  }

  private void timedOut() {
    if (run == null) {
      close();
    } else if (run.answered) {
      fail(
          PeerException.slow(
              "stalled in the transfer for longer than limits.transfer-idle: check its load and the network"));
    } else {
      if (reused) {
        run.listener.reuseFailed();
        if (!run.exchange.isIncremental()) { // an IXFR has a better second try: AXFR
          startOver(run);
          return;
        }
      }
      String setting = run.exchange.isTransfer() ? "limits.transfer-idle" : "limits.connect-time";
      fail(
          PeerException.silent(
              "did not answer "
                  + run.exchange.description()
                  + " within "
                  + setting
                  + ": check its load and the network"));
    }
  }

  /** A peer may close a kept connection just as we use it again (RFC 7766 section 6.2.4). */
  private void lost(String detail) {
    if (run != null && reused && !run.answered && !closing) {
      startOver(run);
    } else if (run != null) {
      String when = run.answered ? "before the end of " : "without answering ";
      String what =
          "closed the connection"
              + detail
              + " "
              + when
              + run.exchange.description()
              + ": check its logs, and that it allows "
              + localAddress;
      fail(run.answered ? new PeerException(what) : PeerException.hungUp(what));
    } else {
      close();
    }
  }

  private void startOver(Run current) {
    run = null;
    close();
    current.listener.needsNewConnection();
  }

  private void fail(Throwable failure) {
    closing = true;
    end(failure);
  }

  private void end(@Nullable Throwable failure) {
    Run ended = run;
    run = null;
    reused = true;
    if (closing || frames.hasNext()) {
      close();
    } else {
      deadline.set(KEPT_IDLE);
    }
    if (ended != null) {
      ended.listener.ended(failure);
    }
  }
}
