package org.zoneferry.admin;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.io.Closeable;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Date;
import java.util.concurrent.CompletableFuture;

/** The response to one request, as it goes out in chunks. For one thread at a time. */
final class HttpReply {
  private static final String CONTENT_POLICY =
      "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  /** Told on the event loop how the response is getting on. */
  interface Progress {
    void sending();

    void sent(boolean keepAlive);
  }

  private final Channel channel;
  private final Progress progress;
  private final boolean headOnly;
  private final boolean knowsChunks;
  private final HttpResponse head =
      new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
  private final CompletableFuture<Void> departure = new CompletableFuture<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final boolean keepAlive;
  private boolean begun;

  HttpReply(Channel channel, HttpRequest request, boolean readWhole, Progress progress) {
    this.channel = channel;
    this.progress = progress;
    headOnly = request.method().equals(HttpMethod.HEAD);
    knowsChunks = !request.protocolVersion().equals(HttpVersion.HTTP_1_0);
    keepAlive = readWhole && knowsChunks && HttpUtil.isKeepAlive(request);
    HttpUtil.setKeepAlive(head, keepAlive);
    setHeader("Cache-Control", "no-store");
    setHeader("X-Content-Type-Options", "nosniff");
    setHeader("Content-Security-Policy", CONTENT_POLICY);
  }

  void setHeader(String name, String value) {
    head.headers().set(name, value);
  }

  /** Until the first chunk is sent, this may be changed again. */
  void setStatus(int status, String contentType) {
    head.setStatus(HttpResponseStatus.valueOf(status));
    setHeader("Content-Type", contentType);
  }

  /** Completes with whether the client has taken the chunk, and more is to follow. */
  CompletableFuture<Boolean> send(byte[] chunk, boolean last) {
    boolean first = !begun;
    begun = true;
    if (first) {
      setHeader("Date", DateFormatter.format(Date.from(Instant.now())));
      if (last) {
        HttpUtil.setContentLength(head, chunk.length);
      } else if (knowsChunks && !headOnly) {
        HttpUtil.setTransferEncodingChunked(head, true);
      }
    }
    CompletableFuture<Boolean> wantsMore = new CompletableFuture<>();
    ByteBuf content = headOnly ? Unpooled.EMPTY_BUFFER : Unpooled.wrappedBuffer(chunk);
    channel.eventLoop().execute(() -> write(first, content, last || headOnly, wantsMore));
    return wantsMore;
  }

  boolean hasBegun() {
    return begun;
  }

  InetAddress client() {
    return ((InetSocketAddress) channel.remoteAddress()).getAddress();
  }

  boolean isOpen() {
    return channel.isOpen();
  }

  /** Closes a source of the body when the response has ended, well or not. */
  void closeAfterwards(Closeable source) {
    ChannelFutureListener close = closed -> source.close();
    channel.closeFuture().addListener(close);
    ended.thenRun(
        () -> {
          channel.closeFuture().removeListener(close);
          channel.newSucceededFuture().addListener(close);
        });
  }

  /** Drops the connection, which tells the client that the body is incomplete. */
  void abort() {
    channel.close();
  }

  /** Completes once the client has closed its side, though it may still be reading. */
  CompletableFuture<Void> departure() {
    return departure;
  }

  void clientLeft() {
    departure.complete(null);
  }

  private void write(
      boolean first, ByteBuf content, boolean last, CompletableFuture<Boolean> wantsMore) {
    progress.sending();
    if (first) {
      channel.write(head);
    }
    channel
        .writeAndFlush(last ? new DefaultLastHttpContent(content) : new DefaultHttpContent(content))
        .addListener(
            written -> {
              wantsMore.complete(written.isSuccess() && !last);
              if (!written.isSuccess()) {
                abort();
              } else if (last) {
                ended.complete(null);
                progress.sent(keepAlive);
              }
            });
  }
}
