package org.zoneferry.resolver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

/**
 * A signed root, test. and zones below it, on loopback. Its files also stand in for the system's.
 */
final class ServerTree implements AutoCloseable {
  final int port = Ports.free();
  final Path folder;
  final RogueServer rogue;
  private final List<TestServer> servers = new ArrayList<>();

  ServerTree(Path folder) throws IOException {
    this.folder = folder;
    System.setProperty("zoneferry.name-server-port", String.valueOf(port));
    System.setProperty("zoneferry.root-data", folder.toString());
    rogue = new RogueServer("127.0.0.14", port);
    String big =
        IntStream.range(0, 20)
            .mapToObj(n -> "big TXT " + n + "x".repeat(200) + "\n")
            .collect(Collectors.joining());
    String signers =
        sign(
                "one.test.",
                "ns.one.test.",
                "-3 -",
                "ns A 127.0.0.12\nwww A 192.0.2.1\nfar CNAME www.two.test.\nloop CNAME loop.two.test.\n*.wild A 192.0.2.9\nold DNAME two.test.\n"
                    + big)
            + sign("bogus.test.", "ns.one.test.", "", "www A 192.0.2.5\n")
            + sign("costly.test.", "ns.one.test.", "-3 - -H 100", "www A 192.0.2.5\n")
            + sign("stripped.test.", "ns.one.test.", "", "");
    Path bogus = folder.resolve("bogus.test.zone");
    Files.writeString(bogus, Files.readString(bogus).replace("192.0.2.5", "192.0.2.6"));
    write("stripped.test.", "ns.one.test.", "www A 192.0.2.7\n");
    write(
        "two.test.",
        "ns.one.test.",
        "www A 192.0.2.2\nloop CNAME loop.one.test.\nin CNAME www.mine.test.\n");
    write(
        "half.test.",
        "ns.one.test.",
        "@ NS dead\n@ NS lame\nwww A 192.0.2.3\ndead A 127.0.0.99\nlame A 127.0.0.98\n");
    String top =
        sign(
            "test.",
            "ns.test.",
            "",
            signers
                + """
            ns A 127.0.0.11
            one NS ns.one
            ns.one A 127.0.0.12
            two NS ns.one
            bogus NS ns.one
            costly NS ns.one
            stripped NS ns.one
            half NS dead.half
            half NS lame.half
            half NS ns.one
            dead.half A 127.0.0.99
            lame.half A 127.0.0.10
            odd NS ns.odd
            ns.odd A 127.0.0.14
            six NS ns.six
            ns.six AAAA ::1
            ping NS ns.pong
            pong NS ns.ping
            """);
    Files.writeString(
        folder.resolve("root.key"),
        sign(
            ".",
            "root.test.",
            "",
            "test. NS ns.test.\nns.test. A 127.0.0.11\nroot.test. A 127.0.0.10\n" + top));
    Files.writeString(
        folder.resolve("root.hints"), ". 3600 NS root.test.\nroot.test. 3600 A 127.0.0.10\n");
    write("six.test.", "ns.six.test.", "ns AAAA ::1\nwww A 192.0.2.66\n");
    serve("[::1]", "six.test.");
    serve("127.0.0.10", ".");
    serve("127.0.0.11", "test.");
    serve(
        "127.0.0.12",
        "one.test.",
        "two.test.",
        "half.test.",
        "bogus.test.",
        "costly.test.",
        "stripped.test.");
  }

  /** A resolver section that starts from this tree. */
  String resolver(String more) {
    return "resolver: {boot-file: %s/root.hints, trust-anchor: %s/root.key, %s}\n"
        .formatted(folder, folder, more);
  }

  @Override
  public void close() {
    servers.forEach(TestServer::close);
    rogue.close();
  }

  private Path write(String zone, String server, String records) throws IOException {
    return Files.writeString(
        folder.resolve(zone + "zone"),
        "$TTL 300\n@ SOA %s a.test. 1 3600 600 86400 300\n@ NS %s\n%s"
            .formatted(server, server, records));
  }

  /** Returns the DS record. */
  private String sign(String zone, String server, String options, String records)
      throws IOException {
    Path file = write(zone, server, records);
    run("dnssec-keygen", "-q -a ECDSAP256SHA256 -f KSK " + zone);
    run("dnssec-signzone", "-q -n 1 -S -z -o %s -f signed %s %s".formatted(zone, options, file));
    Files.move(folder.resolve("signed"), file, StandardCopyOption.REPLACE_EXISTING);
    return Files.readString(folder.resolve("dsset-" + zone));
  }

  private void run(String program, String arguments) {
    Tools.Result result = Tools.run(folder, program, arguments.split(" +", -1));
    assertThat(result.exitCode()).as(result.output()).isZero();
  }

  private void serve(String address, String... zones) {
    String list =
        Stream.of(zones)
            .map(zone -> "{name: \"%s\", file: ../%szone}".formatted(zone, zone))
            .collect(Collectors.joining(", "));
    servers.add(
        new TestServer(folder.resolve(address.replaceAll("\\W", "-")))
            .start("listen: \"%s:%d\"\nzones: [%s]".formatted(address, port, list)));
  }
}
