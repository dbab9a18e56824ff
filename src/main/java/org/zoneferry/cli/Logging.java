package org.zoneferry.cli;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.spi.FilterReply;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;
import org.zoneferry.config.Config;
import org.zoneferry.net.ThrottledLog;

/**
 * Sets up Logback, which finds this class as a service. Lines go to standard error from a thread of
 * their own; if that blocks, lines are dropped rather than queries.
 */
public final class Logging extends ContextAwareBase implements Configurator {
  private static final String OURS = "org.zoneferry";
  private static final int QUEUED_LINES = 16_384;
  private static final LogFormat FORMAT = new LogFormat();
  private static final AsyncAppender QUEUE = new AsyncAppender();

  @Override
  public ExecutionStatus configure(LoggerContext context) {
    ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
    console.setContext(context);
    console.setTarget("System.err");
    console.setEncoder(FORMAT);
    console.start();
    QUEUE.setContext(context);
    QUEUE.setQueueSize(QUEUED_LINES);
    QUEUE.setNeverBlock(true);
    QUEUE.addAppender(console);
    QUEUE.start();
    context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(QUEUE);
    context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
    context.addTurboFilter(new LibraryThrottle());
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /** Returns once logging is set up, whichever thread began that. */
  static synchronized LoggerContext start() {
    return (LoggerContext) LoggerFactory.getILoggerFactory();
  }

  static void apply(Config.Monitoring settings) {
    start().getLogger(OURS).setLevel(Level.toLevel(settings.logLevel().name()));
    FORMAT.useJson(settings.jsonLogs());
  }

  /** Writes what is queued, and ends logging. */
  static void flush() {
    QUEUE.stop();
  }

  /** Libraries warn of what strangers do too, as Netty does of each stalled TLS client. */
  private static final class LibraryThrottle extends TurboFilter {
    private @Nullable ThrottledLog throttle;

    @Override
    public FilterReply decide(
        Marker marker,
        ch.qos.logback.classic.Logger source,
        Level level,
        @Nullable String format,
        Object[] arguments,
        Throwable cause) {
      boolean libraryLine =
          format != null
              && level.isGreaterOrEqual(Level.WARN)
              && !source.getName().startsWith(OURS);
      return libraryLine && !throttle().admit() ? FilterReply.DENY : FilterReply.NEUTRAL;
    }

    /** Made late, because there are no loggers while Logback is being set up. */
    private synchronized ThrottledLog throttle() {
      if (throttle == null) {
        throttle = new ThrottledLog(Logging.class);
      }
      return throttle;
    }
  }
}
