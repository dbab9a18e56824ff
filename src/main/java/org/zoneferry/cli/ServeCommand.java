package org.zoneferry.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.config.Config;
import org.zoneferry.config.ConfigException;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.host.Daemons;
import org.zoneferry.net.ListenException;
import org.zoneferry.store.StoreException;
import org.zoneferry.tuning.Preloader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "serve",
    description =
        "Run the server in the foreground. SIGHUP reloads the configuration and zone files; SIGTERM stops it.")
final class ServeCommand implements Callable<Integer> {
  @Mixin private final ConfigOption config = new ConfigOption();

  @Override
  public Integer call() {
    return serve(config.path());
  }

  static int serve(Path configFile) {
    CompletableFuture<Server> running = new CompletableFuture<>();
    CompletableFuture<Void> stop = new CompletableFuture<>();
    Daemons.onFatal(ServeCommand::halt);
    Preloader.start(Logging::start);
    Signals.on("HUP", () -> running.thenAccept(Server::startReload));
    Signals.onStop(() -> stop.complete(null));
    try (Server server = start(ConfigReader.read(configFile))) {
      CompletableFuture.runAsync(() -> running.complete(server));
      stop.join();
      return 0;
    } catch (ConfigException | ListenException | StoreException e) {
      Logging.flush();
      requireNonNull(e.getMessage())
          .lines()
          .forEach(line -> System.err.println("zoneferry: " + line));
      return 1;
    } finally {
      Logging.flush();
    }
  }

  /** A logger that is made while another thread sets SLF4J up can stay mute for good. */
  private static Server start(Config config) throws ListenException, StoreException {
    Logging.start();
    return Server.start(config);
  }

  /** An orderly stop could wait for the very thread that died, and all that counts is on disk. */
  private static void halt() {
    try {
      Logging.flush();
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }
}
