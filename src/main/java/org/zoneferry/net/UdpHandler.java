package org.zoneferry.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetSocketAddress;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.Transport;
import org.zoneferry.dns.Edns;
import org.zoneferry.dns.MessageWriter;

/** Answers datagrams. Responses leave in batches, of one system call each. */
final class UdpHandler extends ChannelInboundHandlerAdapter {
  private static final ThrottledLog LOG = new ThrottledLog(UdpHandler.class);

  /** Port 0, and the services that answer anything (echo, daytime, qotd, chargen, time). */
  private static final long LOOPING_PORTS =
      1L | 1L << 7 | 1L << 13 | 1L << 17 | 1L << 19 | 1L << 37;

  /** Beyond the kernel's own buffer. */
  private static final int QUEUED_RESPONSES = 32;

  private final Responder responder;
  private final RequestService service;
  private final BufferRing buffers = new BufferRing(QUEUED_RESPONSES, Edns.UDP_SIZE);

  UdpHandler(Responder responder, RequestService service) {
    this.responder = responder;
    this.service = service;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    DatagramPacket packet = (DatagramPacket) message;
    InetSocketAddress client = packet.sender();
    int length = packet.content().readableBytes();
    packet.content().readBytes(responder.request().load(length), 0, length);
    packet.release();
    if (client.getPort() < Long.SIZE && (LOOPING_PORTS >> client.getPort() & 1) != 0) {
      return;
    }
    Responder.Outcome outcome = responder.respond(client.getAddress(), Transport.UDP);
    if (outcome == Responder.Done.SEND) {
      send(context, responder.response(), client);
    } else if (outcome instanceof Responder.Deferred deferred) {
      service
          .serve(deferred.request())
          .thenRunAsync(
              () -> {
                if (deferred.release()) {
                  send(context, deferred.request().reply().writer(), client);
                  context.flush();
                }
              },
              context.executor());
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    context.flush();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.warn("a datagram was lost: {}", cause.toString());
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    buffers.release();
  }

  /** Drops the response if the socket is too far behind: the client will ask again. */
  private void send(
      ChannelHandlerContext context, MessageWriter response, InetSocketAddress client) {
    ByteBuf bytes = buffers.take();
    if (bytes == null) {
      context.flush();
      bytes = buffers.take();
    }
    if (bytes != null) {
      context.write(
          new DatagramPacket(bytes.writeBytes(response.bytes(), 0, response.length()), client),
          context.voidPromise());
    }
  }
}
