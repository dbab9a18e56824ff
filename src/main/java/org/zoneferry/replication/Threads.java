package org.zoneferry.replication;

import java.util.concurrent.ThreadFactory;

/** Thread factories for the server's background work. */
public final class Threads {
  private Threads() {}

  /** Daemon threads, so that none of them can keep a stopped server alive. */
  public static ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
