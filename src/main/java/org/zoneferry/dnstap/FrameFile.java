package org.zoneferry.dnstap;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A file of frames. Readers take only one stream from a file, so one that is there already is
 * continued from its last whole frame.
 */
final class FrameFile implements FrameSink {
  private final Path path;
  private @Nullable FileChannel file;

  /** Where the last whole frame ends. */
  private long end;

  FrameFile(Path path) {
    this.path = path;
  }

  @Override
  public void write(ByteBuffer frames) throws IOException {
    if (file == null) {
      end = Files.exists(path) ? endOfData() : 0;
      // Who asks what is not for every user to read.
      file =
          FileChannel.open(
              path,
              Set.of(CREATE, APPEND),
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-r-----")));
    }
    if (file.size() < end) {
      end = 0; // it was rotated by copying and truncating
    }
    file.truncate(end); // drops a STOP frame, or what a failed write has left
    if (end == 0) {
      append(file, FrameStreams.START.frame());
    }
    append(file, frames);
  }

  @Override
  public void finish() throws IOException {
    try (FileChannel open = file) {
      if (open != null) {
        write(FrameStreams.STOP.frame());
      }
    } finally {
      file = null;
    }
  }

  private void append(FileChannel open, ByteBuffer frames) throws IOException {
    int length = frames.remaining();
    FrameStreams.writeFully(open, frames);
    end += length;
  }

  private long endOfData() throws IOException {
    if (!Files.isRegularFile(path)) {
      throw new IOException("it is not a regular file");
    }
    try (FileChannel old = FileChannel.open(path)) {
      if (old.size() == 0) {
        return 0;
      }
      ByteBuffer start = FrameStreams.START.frame();
      if (!holds(old, 0, start)) {
        throw new IOException("it holds something other than dnstap, and is left as it is");
      }
      ByteBuffer stop = FrameStreams.STOP.frame();
      long stopAt = old.size() - stop.remaining();
      return holds(old, stopAt, stop) ? stopAt : endOfWholeFrames(old, start.remaining());
    }
  }

  private static long endOfWholeFrames(FileChannel old, long first) throws IOException {
    DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(Channels.newInputStream(old.position(first)), 1 << 16));
    long size = old.size();
    long at = first;
    while (at + Integer.BYTES <= size) {
      int length = in.readInt();
      if (length <= 0 || at + Integer.BYTES + length > size) {
        break;
      }
      in.skipNBytes(length);
      at += Integer.BYTES + (long) length;
    }
    return at;
  }

  private static boolean holds(FileChannel old, long at, ByteBuffer frame) throws IOException {
    ByteBuffer found = ByteBuffer.allocate(frame.remaining());
    old.read(found, at);
    return found.flip().equals(frame);
  }
}
