package org.zoneferry.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A real BIND, Knot or NSD on loopback, with a folder of its own. */
public final class PeerServer implements AutoCloseable {
  /** Each with the command that runs it in the foreground, less the configuration file. */
  public enum Kind {
    BIND("named -g -4 -n1 -c"),
    KNOT("knotd -c"),
    NSD("nsd -d -c");

    private final String command;

    Kind(String command) {
      this.command = command;
    }
  }

  public final int port = Ports.free();
  public final Dig dig = new Dig(port);
  public final Path folder;
  private final Kind kind;
  private final List<String> command;
  private Process process;

  /** Skips the test if the program is not installed. */
  public PeerServer(Kind kind, Path folder) {
    this.kind = kind;
    this.folder = folder;
    command = new ArrayList<>(List.of(kind.command.split(" ", -1)));
    command.set(0, Tools.require(command.get(0)));
    write("log", "");
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  public Path write(String name, String text) {
    try {
      return Files.writeString(Files.createDirectories(folder).resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A configuration for these zones, which contacts only the peers that they name. */
  public String configuration(PeerZone... zones) {
    return switch (kind) {
      case BIND -> PeerConfigs.bind(folder, port, List.of(zones));
      case KNOT -> PeerConfigs.knot(folder, port, List.of(zones));
      case NSD -> PeerConfigs.nsd(folder, port, List.of(zones));
    };
  }

  public PeerServer start(PeerZone... zones) {
    return run(write("peer.conf", configuration(zones)));
  }

  /** Runs a configuration that listens on {@link #port}, and waits until the server answers. */
  public PeerServer run(Path configuration) {
    try {
      process =
          new ProcessBuilder(
                  Stream.concat(command.stream(), Stream.of(configuration.toString())).toList())
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    byte[] probe = Dig.query("invalid", "SOA").toWire();
    eventually(
        () -> assertThat(!process.isAlive() || dig.udp(probe, 100) != null).as(log()).isTrue());
    assertThat(process.isAlive()).as("%s is running; it logged:%n%s", kind, log()).isTrue();
    return this;
  }

  /** Makes it read its configuration and its zone files again. */
  public void reload() {
    assertThat(Tools.run(folder, "sh", "-c", "kill -HUP " + process.pid()).exitCode()).isZero();
  }

  /** Waits for a serial, and shows the server's log if it does not come. */
  public void awaitSerial(String zone, long serial) {
    eventually(() -> assertThat(dig.serial(zone)).as(this::log).isEqualTo(serial));
  }

  public String log() {
    try {
      return Files.readString(folder.resolve("log"), ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Stops it; it can be started again. */
  @Override
  public void close() {
    if (process == null) {
      return;
    }
    // NSD answers from child processes, which could outlive their parent and keep the port.
    List<ProcessHandle> children = process.descendants().toList();
    process.destroy();
    process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
    children.forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
    process = null;
  }
}
