package org.zoneferry.dnstap;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Where frames go. It opens itself when needed, and can be used again after a failure. */
sealed interface FrameSink permits FrameFile, FrameSocket {
  /** Writes whole data frames, perhaps none. */
  void write(ByteBuffer frames) throws IOException;

  /** Ends the stream, if one is open. */
  void finish() throws IOException;
}
