package org.zoneferry.dnstap;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;

/**
 * The control frames of Frame Streams, which carries dnstap. A data frame is a length and that many
 * octets; a length of zero announces a control frame.
 */
enum FrameStreams {
  ACCEPT(1, true),
  START(2, true),
  STOP(3, false),
  READY(4, true),
  FINISH(5, false);

  private static final int CONTENT_TYPE_FIELD = 1;
  private static final String CONTENT_TYPE = "protobuf:dnstap.Dnstap";

  private final int code;
  private final boolean namesContent;

  FrameStreams(int code, boolean namesContent) {
    this.code = code;
    this.namesContent = namesContent;
  }

  int code() {
    return code;
  }

  ByteBuffer frame() {
    int length = Integer.BYTES + (namesContent ? 2 * Integer.BYTES + CONTENT_TYPE.length() : 0);
    ByteBuffer frame = ByteBuffer.allocate(2 * Integer.BYTES + length);
    frame.putInt(0).putInt(length).putInt(code);
    if (namesContent) {
      frame.putInt(CONTENT_TYPE_FIELD).putInt(CONTENT_TYPE.length());
      frame.put(CONTENT_TYPE.getBytes(US_ASCII));
    }
    return frame.flip();
  }

  static void writeFully(WritableByteChannel channel, ByteBuffer frames) throws IOException {
    while (frames.hasRemaining()) {
      channel.write(frames);
    }
  }
}
