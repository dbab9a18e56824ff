package org.zoneferry.tuning;

import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteJDBCLoader;
import org.zoneferry.host.Daemons;
import org.zoneferry.net.Listeners;
import org.zoneferry.net.Transports;

/** Loads the slow-starting libraries on another core while the configuration is being read. */
public final class Preloader {
  private Preloader() {}

  public static void start(Runnable startLogging) {
    // Netty reads these once, as it loads. Both features cost time, and serve only its developers.
    System.getProperties().putIfAbsent("io.netty.leakDetection.level", "disabled");
    System.getProperties().putIfAbsent("io.netty.jfr.enabled", "false");
    Daemons.named("preload").newThread(() -> load(startLogging)).start();
  }

  private static void load(Runnable startLogging) {
    startLogging.run();
    Transports.name();
    try {
      SQLiteJDBCLoader.initialize();
      new SQLiteConfig().newConnectionConfig(); // it loads the locale data
    } catch (Exception expected) {
      // Opening the store fails in the same way, and reports it.
    }
    Listeners.preload();
  }
}
