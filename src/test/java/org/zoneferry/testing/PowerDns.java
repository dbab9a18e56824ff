package org.zoneferry.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A real PowerDNS on loopback, with its BIND backend and one zone. */
public final class PowerDns implements AutoCloseable {
  public final int port = Ports.free();
  public final Dig dig = new Dig(port);

  private final Path folder;
  private final String program = Tools.require("pdns_server");
  private Process process;

  public PowerDns(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  public void write(String zoneText) throws IOException {
    Files.writeString(folder.resolve("zone"), zoneText);
  }

  /**
   * {@code role} is the zone's statements but for its file; {@code settings} are further options.
   */
  public PowerDns start(String zone, String role, String... settings) throws IOException {
    Path zones =
        Files.writeString(
            folder.resolve("named.conf"),
            "zone \"%s\" { %s file \"%s\"; };\n".formatted(zone, role, folder.resolve("zone")));
    List<String> command =
        new ArrayList<>(
            List.of(
                program,
                "--no-config",
                "--launch=bind",
                "--bind-config=" + zones,
                "--local-address=127.0.0.1",
                "--local-port=" + port,
                "--query-local-address=127.0.0.1",
                "--socket-dir=" + folder,
                "--security-poll-suffix=", // or it asks its makers about its version
                "--only-notify=", // or it looks up the hosts in the NS records
                "--cache-ttl=0",
                "--query-cache-ttl=0",
                "--negquery-cache-ttl=0",
                "--disable-syslog"));
    command.addAll(List.of(settings));
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    return this;
  }

  public void control(String... words) {
    String[] arguments =
        Stream.concat(Stream.of("--no-config", "--socket-dir=" + folder), Stream.of(words))
            .toArray(String[]::new);
    Tools.Result result = Tools.run(folder, "pdns_control", arguments);
    assertThat(result.exitCode()).as(result.output()).isZero();
  }

  public void awaitSerial(String zone, long serial) {
    Eventually.eventually(
        () ->
            assertThat(dig.serial(zone, 200))
                .as(Files.readString(folder.resolve("log")))
                .isEqualTo(serial));
  }

  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }
}
