package org.zoneferry.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetSocketAddress;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.Transport;
import org.zoneferry.dns.Edns;
import org.zoneferry.dns.MessageWriter;

/**
 * Answers the datagrams of a Netty channel. Responses leave in batches, of one system call each.
 */
final class UdpHandler extends ChannelInboundHandlerAdapter {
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
    responder.requester().address().set(client);
    responder.requester().asked().set(packet.recipient());
    packet.content().readBytes(responder.request().load(length), 0, length);
    packet.release();
    if (!DatagramRules.admit(responder, length)) {
      return;
    }
    Responder.Outcome outcome = responder.respond(Transport.UDP);
    if (outcome == Responder.Done.SEND) {
      send(context, responder.response(), client);
    } else if (outcome instanceof Responder.Deferred deferred) {
      DatagramRules.defer(
          service,
          deferred,
          response ->
              context.writeAndFlush(
                  new DatagramPacket(
                      Unpooled.wrappedBuffer(response.bytes(), 0, response.length()), client)));
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    context.flush();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    DatagramRules.lost(cause);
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
