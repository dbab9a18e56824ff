package org.zoneferry.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.ByteToMessageDecoder;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;

/** Cuts a TCP stream into messages, each after its 16-bit length (RFC 1035 section 4.2.2). */
final class Frames {
  static final int PREFIX = 2;

  private ByteBuf input = Unpooled.EMPTY_BUFFER;

  static ByteBuf append(ByteBuf out, MessageWriter message) {
    return out.writeShort(message.length()).writeBytes(message.bytes(), 0, message.length());
  }

  /** Takes over what was read. */
  void add(ByteBufAllocator allocator, ByteBuf more) {
    input = ByteToMessageDecoder.MERGE_CUMULATOR.cumulate(allocator, input, more);
  }

  boolean hasNext() {
    return input.readableBytes() >= PREFIX
        && input.readableBytes() >= PREFIX + input.getUnsignedShort(input.readerIndex());
  }

  /** Loads the next whole message, without parsing it. */
  void next(Message message) {
    int length = input.readUnsignedShort();
    input.readBytes(message.load(length), 0, length);
    if (!input.isReadable()) {
      release();
    } else if (!hasNext()) {
      input.discardReadBytes();
    }
  }

  void release() {
    input.release();
    input = Unpooled.EMPTY_BUFFER;
  }
}
