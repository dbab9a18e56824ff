package org.zoneferry.cli;

import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteJDBCLoader;
import org.zoneferry.net.Transports;
import org.zoneferry.replication.Threads;

/** Loads the slow-starting libraries on another core while the configuration is being read. */
final class Preloader {
  private Preloader() {}

  static void start() {
    Threads.named("preload").newThread(Preloader::load).start();
  }

  private static void load() {
    Logging.start();
    Transports.name();
    try {
      SQLiteJDBCLoader.initialize();
      new SQLiteConfig().newConnectionConfig(); // it loads the locale data
    } catch (Exception expected) {
      // Opening the store fails in the same way, and reports it.
    }
  }
}
