package org.zoneferry.dnstap;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.answer.MessageTap;
import org.zoneferry.answer.Transport;
import org.zoneferry.config.Config;
import org.zoneferry.dns.Requester;
import org.zoneferry.dnstap.EventEncoder.Direction;
import org.zoneferry.host.Daemons;
import org.zoneferry.text.TextFile;

/**
 * Query threads encode events into bounded buffers, which one thread of the log's own writes out.
 * An event that finds no room is dropped and counted, so no query waits for a disk or a collector.
 */
public final class DnstapLog implements MessageTap, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DnstapLog.class);
  private static final int MAX_LANES = 8;
  private static final int BUFFER_OCTETS = 2 << 20;
  private static final int WAKE_OCTETS = BUFFER_OCTETS / 8;
  private static final long FLUSH_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long PATIENCE_MILLIS = 2000;

  private final Config.Dnstap settings;
  private final EventEncoder encoder;
  private final FrameSink sink;
  private final LongAdder dropped;
  private final Lane[] lanes;
  private final Thread writer = Daemons.vital("dnstap").newThread(this::writeUntilClosed);

  /** Added to {@link System#nanoTime}, it gives the time of day without making an object. */
  private volatile long epochOffset = epochOffset();

  private volatile boolean reopening;
  private volatile boolean closing;

  // Only the writer uses these.
  private Frames spare = new Frames();
  private boolean failing;
  private long retryAt;

  private static final class Frames {
    final ByteBuffer bytes = ByteBuffer.allocateDirect(BUFFER_OCTETS);
    int count;
  }

  /** Threads are spread over several of these, so that they seldom wait for each other. */
  private static final class Lane {
    private Frames filling = new Frames();

    synchronized Frames exchange(Frames empty) {
      Frames filled = filling;
      filling = empty;
      return filled;
    }
  }

  /** It takes events at once, but writes none before {@link #start}. */
  public DnstapLog(
      Config.Dnstap settings,
      @Nullable String identity,
      String version,
      int workers,
      LongAdder dropped) {
    this.settings = settings;
    this.dropped = dropped;
    encoder = new EventEncoder(identity, version);
    sink = settings.socket() ? new FrameSocket(settings.path()) : new FrameFile(settings.path());
    lanes = new Lane[Math.min(workers, MAX_LANES)];
    Arrays.setAll(lanes, index -> new Lane());
  }

  public void start() {
    writer.start();
  }

  @Override
  public void request(Requester requester, Transport transport, byte[] message, int length) {
    if (settings.queries()) {
      add(Direction.AUTH_QUERY, requester, transport, message, length);
    }
  }

  @Override
  public void response(Requester requester, Transport transport, byte[] message, int length) {
    if (settings.responses()) {
      add(Direction.AUTH_RESPONSE, requester, transport, message, length);
    }
  }

  /** Ends the file and opens its path again, as after it was renamed. A socket stays as it is. */
  public synchronized void reopen() {
    reopening = !settings.socket();
    LockSupport.unpark(writer);
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS);
    try {
      while (reopening && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Writes what is waiting and ends the stream, unless that takes too long. */
  @Override
  public void close() {
    closing = true;
    LockSupport.unpark(writer);
    try {
      writer.join(PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    writer.interrupt(); // it closes a channel that the writer is stuck in
  }

  private void add(
      Direction direction, Requester requester, Transport transport, byte[] message, int length) {
    long time = System.nanoTime() + epochOffset;
    Lane lane = lanes[(int) Thread.currentThread().getId() % lanes.length];
    boolean wake;
    synchronized (lane) {
      ByteBuffer out = lane.filling.bytes;
      if (out.remaining() < encoder.roomFor(length)) {
        dropped.increment();
        return;
      }
      int before = out.position();
      encoder.write(out, direction, time, requester, transport, message, length);
      lane.filling.count++;
      wake = before < WAKE_OCTETS && out.position() >= WAKE_OCTETS;
    }
    if (wake) {
      LockSupport.unpark(writer);
    }
  }

  private void writeUntilClosed() {
    while (!closing) {
      if (reopening) {
        endStream();
        flush();
        reopened();
      }
      flush();
      LockSupport.parkNanos(FLUSH_NANOS);
      epochOffset = epochOffset();
    }
    endStream();
  }

  private synchronized void reopened() {
    reopening = false;
    notifyAll();
  }

  private void endStream() {
    flush();
    try {
      sink.finish();
    } catch (IOException e) {
      failed(e);
    }
    retryAt = System.nanoTime();
  }

  private void flush() {
    for (Lane lane : lanes) {
      spare = lane.exchange(spare);
      if (!write(spare.bytes.flip())) {
        dropped.add(spare.count);
      }
      spare.bytes.clear();
      spare.count = 0;
    }
  }

  private boolean write(ByteBuffer frames) {
    if (failing && System.nanoTime() - retryAt < 0) {
      return false;
    }
    boolean hasEvents = frames.hasRemaining();
    try {
      sink.write(frames);
    } catch (IOException e) {
      failed(e);
      return false;
    }
    if (failing && hasEvents) {
      failing = false;
      LOG.info("dnstap writes to {} again", settings.path());
    }
    return true;
  }

  private void failed(IOException cause) {
    if (!failing) {
      LOG.warn(
          "dnstap drops events until it can write to {}: {}",
          settings.path(),
          TextFile.cause(cause));
    }
    failing = true;
    retryAt = System.nanoTime() + RETRY_NANOS;
  }

  private static long epochOffset() {
    return Duration.between(Instant.EPOCH, Instant.now()).toNanos() - System.nanoTime();
  }
}
