package org.zoneferry.cli;

import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.MessageTap;
import org.zoneferry.config.Config;
import org.zoneferry.dnstap.DnstapLog;

/** Keeps the dnstap log in step with the configuration. */
final class LiveDnstap implements AutoCloseable {
  private final LongAdder dropped;
  private final Consumer<@Nullable MessageTap> install;
  private Config.@Nullable Dnstap settings;
  private @Nullable String identity;
  private @Nullable DnstapLog log;

  LiveDnstap(LongAdder dropped, Consumer<@Nullable MessageTap> install) {
    this.dropped = dropped;
    this.install = install;
  }

  /** With the settings unchanged, it reopens the file. */
  synchronized void apply(Config config) {
    DnstapLog old = log;
    String name = config.identity().id() != null ? config.identity().id() : config.nsid();
    if (old != null
        && Objects.equals(settings, config.dnstap())
        && Objects.equals(identity, name)) {
      old.reopen();
      return;
    }
    settings = config.dnstap();
    identity = name;
    log =
        settings == null
            ? null
            : new DnstapLog(
                settings, name, "zoneferry " + Main.version(), config.workers(), dropped);
    // The new log collects events while the old one lets go of what may be the same file.
    install.accept(log);
    if (old != null) {
      old.close();
    }
    if (log != null) {
      log.start();
    }
  }

  @Override
  public synchronized void close() {
    if (log != null) {
      log.close();
      log = null;
    }
  }
}
