package org.zoneferry.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Buffers for outgoing datagrams, used in turn. It spares the allocator, and bounds the queue. */
final class BufferRing {
  private final ByteBuf[] buffers;
  private int next;

  BufferRing(int count, int capacity) {
    buffers = new ByteBuf[count];
    Arrays.setAll(buffers, index -> Unpooled.directBuffer(capacity));
  }

  /** An empty buffer for one write to release; null if the oldest has not been sent yet. */
  @Nullable ByteBuf take() {
    ByteBuf buffer = buffers[next];
    if (buffer.refCnt() > 1) {
      return null;
    }
    next = next + 1 == buffers.length ? 0 : next + 1;
    return buffer.retain().clear();
  }

  void release() {
    for (ByteBuf buffer : buffers) {
      buffer.release();
    }
  }
}
