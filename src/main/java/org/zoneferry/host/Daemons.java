package org.zoneferry.host;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/**
 * Makes all of the server's threads, and watches over them. A server that has lost a vital thread,
 * or whose work an {@link Error} has cut short, would go on answering without ever updating, so
 * either is fatal. The threads are daemons: none can keep a stopped server alive.
 */
public final class Daemons {
  private static final int IDLE_SECONDS = 30;

  private static volatile Runnable afterFatal = () -> {};

  private Daemons() {}

  /** Sets what follows the report of a fatal fault, also of one in a library's own thread. */
  public static void onFatal(Runnable action) {
    afterFatal = action;
    Thread.setDefaultUncaughtExceptionHandler(Daemons::uncaught);
  }

  /** Threads that can be replaced. An exception that ends one is logged, and an error is fatal. */
  public static ThreadFactory named(String name) {
    return task -> daemon(task, name, Daemons::uncaught);
  }

  /** Threads that the server cannot do without. Whatever is thrown out of one is fatal. */
  public static ThreadFactory vital(String name) {
    return task -> daemon(task, name, (thread, cause) -> fatal(cause));
  }

  /** Up to so many threads, which exist only while there is work. */
  public static ExecutorService pool(String name, int threads) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            named(name));
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** For an executor that would swallow an error, as event loops and schedulers do. */
  public static Runnable watched(Runnable task) {
    return () -> {
      try {
        task.run();
      } catch (Error e) {
        fatal(e);
      }
    };
  }

  /** Reports that the current thread cannot do its work. */
  public static void fatal(Throwable cause) {
    try {
      LoggerFactory.getLogger(Daemons.class)
          .error(
              "the server cannot go on, because its thread {} failed: {}",
              Thread.currentThread().getName(),
              cause.toString(),
              cause);
    } finally {
      afterFatal.run(); // even if there was no memory for the report
    }
  }

  private static void uncaught(Thread thread, Throwable cause) {
    if (cause instanceof Error) {
      fatal(cause);
    } else {
      LoggerFactory.getLogger(Daemons.class)
          .error("a task of the thread {} failed", thread.getName(), cause);
    }
  }

  private static Thread daemon(Runnable task, String name, Thread.UncaughtExceptionHandler onEnd) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler(onEnd);
    return thread;
  }
}
