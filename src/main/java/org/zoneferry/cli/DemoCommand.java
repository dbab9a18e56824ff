package org.zoneferry.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.zoneferry.dns.Name;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description =
        "Run a primary and a secondary on loopback until Ctrl-C, and suggest things to try.")
@SuppressWarnings("NullAway.Init") // picocli sets the annotated fields
final class DemoCommand implements Callable<Integer> {
  private static final Name ZONE = Name.parse("example.com");
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  @Spec private CommandSpec spec;

  private final List<Process> servers = new CopyOnWriteArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    CountDownLatch stop = new CountDownLatch(1);
    Signals.onStop(stop::countDown);
    Signals.on("HUP", stop::countDown);
    PrintWriter out = spec.commandLine().getOut();
    try (DemoFolder folder = DemoFolder.create()) {
      try {
        out.printf("Starting a primary and a secondary in %s%n%n", folder.path()).flush();
        start(folder, folder.primary());
        Process secondary = start(folder, folder.secondary());
        out.println("The secondary has fetched the zone:\n");
        Main.run(out, out, "status", ZONE.toString(), "--config", folder.secondary().toString());
        out.print(
            folder.fill(
                new String(Main.resource("demo/tour.txt"), UTF_8)
                    .replace("{zoneferry}", System.getProperty("zoneferry.command", "zoneferry"))
                    .replace("{secondary-pid}", Long.toString(secondary.pid()))));
        out.flush();
        stop.await();
      } finally {
        servers.forEach(Process::destroyForcibly); // also one that the tour left suspended
        for (Process server : servers) {
          server.waitFor();
        }
      }
    }
    return 0;
  }

  /** Starts a server with this process's own Java and flags, and waits until it has the zone. */
  private Process start(DemoFolder folder, Path config) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "--enable-native-access=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "serve",
            "--config",
            config.toString()));
    Path log = folder.logOf(config);
    Process server =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    servers.add(server);
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!hasZone(config)) {
      if (server.waitFor(50, TimeUnit.MILLISECONDS) || Instant.now().isAfter(deadline)) {
        throw new CommandFailure("a demo server did not start:\n" + Files.readString(log));
      }
    }
    return server;
  }

  private static boolean hasZone(Path config) {
    try {
      return new AdminClient(ServerLocation.ofConfig(config))
              .ask(AdminClient.Request.get("status"))
              .body()
              .path("counts")
              .path("ok")
              .asInt()
          > 0;
    } catch (CommandFailure notUpYet) {
      return false;
    }
  }
}
