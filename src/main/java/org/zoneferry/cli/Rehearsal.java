package org.zoneferry.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.zoneferry.config.ConfigException;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Entropy;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.net.ListenException;
import org.zoneferry.replication.Drill;
import org.zoneferry.store.StoreException;

/**
 * Takes a primary and a secondary through their usual work on loopback. The launcher runs this once
 * and archives the classes it loads, so that later starts find them parsed and verified.
 */
final class Rehearsal {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final String ZONE = "example.com";

  private final Path folder;
  private final List<Integer> ports = LoopbackPorts.anyFree(4);
  private final Path primary;
  private final Path secondary;

  private Rehearsal(Path folder) throws IOException {
    this.folder = folder;
    String secret = Base64.getEncoder().encodeToString(Entropy.bytes(32));
    primary =
        write(
            "primary.json",
            """
      {"listen": ["127.0.0.1:%d"], "admin": {"listen": "127.0.0.1:%d"}, "state-dir": "primary",
       "workers": 1, "keys": {"xfr": {"algorithm": "hmac-sha256", "secret": "%s"}},
       "zones": [{"name": "example.com", "file": "example.com.zone",
                  "allow-transfer": [{"address": "127.0.0.0/8", "key": "xfr"}],
                  "notify": [{"address": "127.0.0.1:%d", "key": "xfr"}]}]}
      """
                .formatted(ports.get(0), ports.get(2), secret, ports.get(1)));
    secondary =
        write(
            "secondary.yaml",
            """
      listen: ["127.0.0.1:%d"]
      admin: {listen: "127.0.0.1:%d"}
      state-dir: secondary
      keys:
        xfr: {secret: "%s"}
      defaults: {min-refresh: 1s}
      zones:
        - name: example.com
          primaries: [{address: "127.0.0.1:%d", key: xfr}]
      """
                .formatted(ports.get(1), ports.get(3), secret, ports.get(0)));
  }

  public static void main(String[] arguments) throws Exception {
    try (ScratchFolder folder = ScratchFolder.create("zoneferry-rehearsal-")) {
      new Rehearsal(folder.path()).run();
    }
  }

  private void run() throws Exception {
    String zone = new String(Main.resource("demo/zones/example.com.zone"), UTF_8);
    write("example.com.zone", zone);
    try (Server source = start(primary);
        Server copy = start(secondary)) {
      awaitAnswer("www");
      write("example.com.zone", zone.replace("( 1 ", "( 2 ") + "new A 192.0.2.99\n");
      source.reload();
      awaitAnswer("new");
      copy.reload();
    }
    Drill.run(20, () -> false);
    // The serve command itself, which returns at once for want of a configuration.
    ServeCommand.serve(folder.resolve("absent-on-purpose.yaml"));
    try (Server source = start(primary);
        Server copy = start(secondary)) {
      awaitAnswer("new");
      askOverTcp("www");
      Commands.run(List.of(source, copy));
    }
  }

  /**
   * The launcher leaves this class, and all that are loaded after it, out of a server's archive.
   */
  private static final class Commands {
    static void run(List<Server> servers) {
      PrintWriter out = new PrintWriter(System.out, true, UTF_8);
      for (Server server : servers) {
        Main.run(out, out, "status", ZONE, "--config", server.config().file().toString());
      }
    }
  }

  private static Server start(Path config) throws ConfigException, StoreException, ListenException {
    return Server.start(ConfigReader.read(config));
  }

  /** The file is dated back, since the server waits for a fresh one to settle. */
  private Path write(String name, String text) throws IOException {
    Path file = Files.writeString(folder.resolve(name), text);
    return Files.setLastModifiedTime(file, FileTime.from(Instant.now().minusSeconds(60)));
  }

  /** Asks the secondary over UDP until it has an address for the host. */
  private void awaitAnswer(String host)
      throws IOException, InterruptedException, WireFormatException {
    Instant deadline = Instant.now().plus(PATIENCE);
    byte[] query = query(host);
    try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
      socket.connect(LOOPBACK, ports.get(1));
      socket.setSoTimeout((int) PATIENCE.toMillis());
      while (Instant.now().isBefore(deadline)) {
        byte[] reply = new byte[512];
        socket.send(new DatagramPacket(query, query.length));
        DatagramPacket received = new DatagramPacket(reply, reply.length);
        socket.receive(received);
        if (Message.parse(reply, received.getLength()).rcode() == Rcode.NOERROR) {
          return;
        }
        Thread.sleep(20);
      }
    }
    throw new IOException("the secondary never had an address for " + host);
  }

  private void askOverTcp(String host) throws IOException {
    byte[] query = query(host);
    try (Socket socket = new Socket(LOOPBACK, ports.get(1))) {
      socket.setSoTimeout((int) PATIENCE.toMillis());
      DataOutputStream out = new DataOutputStream(socket.getOutputStream());
      out.writeShort(query.length);
      out.write(query);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      in.skipNBytes(in.readUnsignedShort());
    }
  }

  private static byte[] query(String host) {
    Name name = Name.parse(ZONE).child(host);
    MessageWriter query = new MessageWriter();
    query.begin(0, 0, Header.MAX_MESSAGE_LENGTH);
    query.writeQuestion(name.wire(), 0, name.length(), Type.A, DnsClass.IN);
    query.commit(Section.QUESTION);
    return Arrays.copyOf(query.bytes(), query.length());
  }
}
