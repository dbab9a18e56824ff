package org.zoneferry.tuning;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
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

/**
 * Takes a primary and a secondary through their usual work on loopback. The launcher runs this once
 * and archives the classes it loads, so that later starts find them parsed and verified.
 */
public final class Rehearsal {
  /** How many free ports it needs. */
  public static final int PORTS = 4;

  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final String ZONE = "example.com";

  /** What is rehearsed. */
  public interface Product {
    Running start(Path config) throws Exception;

    /** The serve command itself, from its first line. */
    void serve(Path config);

    void command(String... words);
  }

  /** A server that has started. */
  public record Running(Runnable reload, Runnable stop) implements AutoCloseable {
    @Override
    public void close() {
      stop.run();
    }
  }

  private final Product product;
  private final Path folder;
  private final List<Integer> ports;
  private final Path primary;
  private final Path secondary;

  public Rehearsal(Product product, Path folder, List<Integer> ports) throws IOException {
    this.product = product;
    this.ports = ports;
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

  /** {@code zone} is the master file of example.com at serial 1, with an address for www. */
  public void run(String zone) throws Exception {
    write("example.com.zone", zone);
    try (Running source = product.start(primary);
        Running copy = product.start(secondary)) {
      awaitAnswer("www");
      write("example.com.zone", zone.replace("( 1 ", "( 2 ") + "new A 192.0.2.99\n");
      source.reload().run();
      awaitAnswer("new");
      copy.reload().run();
    }
    product.serve(folder.resolve("absent-on-purpose.yaml")); // so it returns at once
    try (Running source = product.start(primary);
        Running copy = product.start(secondary)) {
      awaitAnswer("new");
      askOverTcp("www");
      Commands.run(product, List.of(primary, secondary));
    }
  }

  /**
   * The launcher leaves this class, and all that are loaded after it, out of a server's archive.
   */
  private static final class Commands {
    static void run(Product product, List<Path> configs) {
      configs.forEach(config -> product.command("status", ZONE, "--config", config.toString()));
    }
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
