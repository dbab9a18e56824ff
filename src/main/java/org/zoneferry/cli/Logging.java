package org.zoneferry.cli;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.spi.ContextAwareBase;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.Config;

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
}
