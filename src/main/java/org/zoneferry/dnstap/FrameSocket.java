package org.zoneferry.dnstap;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A collector that listens on a Unix socket, and answers at the start and the end of a stream. */
final class FrameSocket implements FrameSink {
  private static final int MAX_CONTROL_FRAME = 512;

  private final Path path;
  private @Nullable SocketChannel socket;

  FrameSocket(Path path) {
    this.path = path;
  }

  @Override
  public void write(ByteBuffer frames) throws IOException {
    try {
      if (socket == null) {
        socket = SocketChannel.open(UnixDomainSocketAddress.of(path));
        exchange(socket, FrameStreams.READY, FrameStreams.ACCEPT);
        FrameStreams.writeFully(socket, FrameStreams.START.frame());
      }
      FrameStreams.writeFully(socket, frames);
    } catch (IOException e) {
      hangUp();
      throw e;
    }
  }

  @Override
  public void finish() throws IOException {
    try {
      if (socket != null) {
        exchange(socket, FrameStreams.STOP, FrameStreams.FINISH);
      }
    } finally {
      hangUp();
    }
  }

  private void hangUp() throws IOException {
    SocketChannel open = socket;
    socket = null;
    if (open != null) {
      open.close();
    }
  }

  private static void exchange(SocketChannel socket, FrameStreams ours, FrameStreams theirs)
      throws IOException {
    FrameStreams.writeFully(socket, ours.frame());
    DataInputStream in = new DataInputStream(Channels.newInputStream(socket));
    int length = in.readInt() == 0 ? in.readInt() : 0;
    if (length < Integer.BYTES || length > MAX_CONTROL_FRAME || in.readInt() != theirs.code()) {
      throw new IOException("the collector did not answer " + ours + " with " + theirs);
    }
    in.skipNBytes(length - Integer.BYTES);
  }
}
