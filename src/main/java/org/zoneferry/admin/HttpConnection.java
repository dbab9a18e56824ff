package org.zoneferry.admin;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.admin.OpenConnections.Phase;
import org.zoneferry.net.Deadline;
import org.zoneferry.net.ThrottledLog;

/** One client of the admin listener. It gathers whole requests, and has them answered in turn. */
final class HttpConnection extends SimpleChannelInboundHandler<HttpObject>
    implements HttpReply.Progress {
  private static final ThrottledLog LOG = new ThrottledLog(HttpConnection.class);
  private static final Duration FIRST_REQUEST = Duration.ofSeconds(10);
  private static final Duration NEXT_REQUEST = Duration.ofSeconds(30);

  /** Long, because a dump may be piped into a pager. */
  private static final Duration STALL = Duration.ofHours(1);

  /** Closing with input unread would reset the connection, and the response could be lost. */
  private static final Duration LINGER = Duration.ofSeconds(2);

  private record Received(HttpRequest request, byte[] body, @Nullable HttpError fault) {}

  private final Channel channel;
  private final Router router;
  private final OpenConnections connections;
  private final int sizeLimit;
  private final Deadline deadline;
  private final Deque<Received> received = new ArrayDeque<>();
  private @Nullable HttpRequest arriving;
  private long arrivingSize;
  private ByteArrayOutputStream arrivingBody = new ByteArrayOutputStream(0);
  private @Nullable HttpReply reply;
  private boolean takesRequests = true;
  private boolean inputEnded;

  private HttpConnection(
      Channel channel, Router router, OpenConnections connections, int sizeLimit) {
    this.channel = channel;
    this.router = router;
    this.connections = connections;
    this.sizeLimit = sizeLimit;
    deadline = new Deadline(channel.eventLoop(), channel::close);
    deadline.set(FIRST_REQUEST);
  }

  static void serve(Channel channel, Router router, OpenConnections connections, int sizeLimit) {
    connections.add(channel);
    HttpDecoderConfig limits =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(sizeLimit)
            .setMaxHeaderSize(sizeLimit)
            .setStrictLineParsing(false); // a request typed into a terminal has bare line feeds
    channel
        .pipeline()
        .addLast(
            new HttpRequestDecoder(limits),
            new HttpResponseEncoder(),
            new HttpConnection(channel, router, connections, sizeLimit));
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
    if (part instanceof HttpRequest head && takesRequests) {
      arriving = head;
      arrivingSize = sizeOf(head);
    }
    HttpRequest request = arriving;
    if (request == null) {
      return;
    }
    if (part instanceof HttpContent body) {
      arrivingSize += body.content().readableBytes();
      arrivingBody.writeBytes(ByteBufUtil.getBytes(body.content()));
    }
    HttpError fault = faultOf(part);
    if (fault != null || part instanceof LastHttpContent) {
      arriving = null;
      takesRequests = fault == null;
      received.add(new Received(request, arrivingBody.toByteArray(), fault));
      arrivingBody = new ByteArrayOutputStream(0);
      answerNext();
    } else if (part instanceof HttpRequest
        && reply == null
        && HttpUtil.is100ContinueExpected(request)) {
      channel.writeAndFlush(
          new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded = true;
      answerNext();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    deadline.cancel();
    received.clear();
    if (reply != null) {
      reply.clientLeft();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException)) {
      LOG.warn("closed an admin connection: {}", cause.toString());
    }
    channel.close();
  }

  @Override
  public void sending() {
    connections.enter(channel, Phase.SENDING);
    deadline.set(STALL);
  }

  @Override
  public void sent(boolean keepAlive) {
    reply = null;
    connections.enter(channel, Phase.READING);
    deadline.set(keepAlive ? NEXT_REQUEST : LINGER);
    if (!keepAlive) {
      takesRequests = false;
      arriving = null;
      received.clear();
      ((DuplexChannel) channel).shutdownOutput();
    }
    answerNext();
  }

  private void answerNext() {
    if (reply == null && !received.isEmpty()) {
      Received next = received.remove();
      connections.enter(channel, Phase.WAITING);
      deadline.set(Duration.ofDays(1)); // how long an outcome takes is up to its route
      reply = new HttpReply(channel, next.request, next.fault == null, this);
      if (next.fault == null) {
        router.dispatch(next.request, next.body, reply);
      } else {
        router.refuse(next.fault, reply);
      }
    }
    channel.config().setAutoRead(received.isEmpty());
    if (inputEnded && reply != null) {
      reply.clientLeft();
    } else if (inputEnded) {
      channel.close();
    }
  }

  private @Nullable HttpError faultOf(HttpObject part) {
    Throwable malformed = part.decoderResult().cause();
    if (malformed != null && !(malformed instanceof TooLongFrameException)) {
      return HttpError.badRequest("this is not a well-formed HTTP request");
    }
    long announced = part instanceof HttpRequest head ? HttpUtil.getContentLength(head, 0L) : 0;
    return malformed != null || announced > sizeLimit - arrivingSize
        ? new HttpError(
            413, "the request is larger than limits.admin-request-size, " + sizeLimit + " octets")
        : null;
  }

  private static long sizeOf(HttpRequest head) {
    long size = head.uri().length();
    for (Map.Entry<String, String> header : head.headers()) {
      size += header.getKey().length() + header.getValue().length();
    }
    return size;
  }
}
