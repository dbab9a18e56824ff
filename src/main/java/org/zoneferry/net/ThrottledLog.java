package org.zoneferry.net;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A log for what strangers can cause: a few lines in each period, then a count of the rest. */
public final class ThrottledLog {
  private static final int LINES = 20;
  private static final long PERIOD_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final Logger log;
  private long periodStart = System.nanoTime();
  private long lines;

  public ThrottledLog(Class<?> source) {
    log = LoggerFactory.getLogger(source);
  }

  public void warn(String format, @Nullable Object... arguments) {
    if (admit()) {
      log.warn(format, arguments);
    }
  }

  public void info(String format, @Nullable Object... arguments) {
    if (admit()) {
      log.info(format, arguments);
    }
  }

  /** Counts a line that the caller is about to write, and says whether it may. */
  public synchronized boolean admit() {
    long now = System.nanoTime();
    if (now - periodStart >= PERIOD_NANOS) {
      if (lines > LINES) {
        log.warn("{} similar messages were left out", lines - LINES);
      }
      periodStart = now;
      lines = 0;
    }
    return ++lines <= LINES;
  }
}
