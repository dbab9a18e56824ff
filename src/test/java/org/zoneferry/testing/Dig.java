package org.zoneferry.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.TSIG;
import org.xbill.DNS.Type;
import org.xbill.DNS.ZoneTransferException;
import org.xbill.DNS.ZoneTransferIn;

/** A DNS client for one server. It reads with dnsjava, and so shares no code with ours. */
public record Dig(InetSocketAddress server) {
  private static final int TIMEOUT_MILLIS = 10_000;

  public Dig(int port) {
    this(new InetSocketAddress(Ports.LOOPBACK, port));
  }

  public static Name name(String text) {
    return Name.fromConstantString(text.endsWith(".") ? text : text + ".");
  }

  /** A query without EDNS. */
  public static Message query(String name, String type) {
    Message query =
        Message.newQuery(Record.newRecord(name(name), Type.value(type, true), DClass.IN));
    query.getHeader().unsetFlag(Flags.RD);
    return query;
  }

  public static Message withEdns(Message query, int flags, org.xbill.DNS.EDNSOption... options) {
    query.addRecord(new OPTRecord(4096, 0, 0, flags, options), Section.ADDITIONAL);
    return query;
  }

  /** A section's records as "owner TYPE data", without OPT and TSIG. */
  public static List<String> lines(Message message, int section) {
    return lines(message.getSection(section));
  }

  public static List<String> lines(List<Record> records) {
    return records.stream()
        .filter(record -> record.getType() != Type.OPT && record.getType() != Type.TSIG)
        .map(
            record ->
                record.getName()
                    + " "
                    + Type.string(record.getType())
                    + " "
                    + record.rdataToString())
        .toList();
  }

  public Message ask(String name, String type) {
    return udp(query(name, type));
  }

  public String rcode(String name, String type) {
    return Rcode.string(ask(name, type).getRcode());
  }

  /** The data of the answer's records. */
  public List<String> answers(String name, String type) {
    return ask(name, type).getSection(Section.ANSWER).stream().map(Record::rdataToString).toList();
  }

  /** The served serial; null if there is none or the server is silent. */
  public Long serial(String zone) {
    return serial(zone, TIMEOUT_MILLIS);
  }

  public Long serial(String zone, int timeoutMillis) {
    byte[] reply = udp(query(zone, "SOA").toWire(), timeoutMillis);
    List<Record> answers = reply == null ? List.of() : parse(reply).getSection(Section.ANSWER);
    return !answers.isEmpty() && answers.get(0) instanceof SOARecord soa ? soa.getSerial() : null;
  }

  public void awaitSerial(String zone, long serial) {
    Eventually.eventually(() -> assertThat(serial(zone)).as("serial of " + zone).isEqualTo(serial));
  }

  public Message udp(Message query) {
    byte[] reply = udp(query.toWire(Message.MAXLENGTH), TIMEOUT_MILLIS);
    assertThat(reply).as("a reply to " + query.getQuestion()).isNotNull();
    return parse(reply);
  }

  /** Returns null if nothing comes back in time. */
  public byte[] udp(byte[] query, int timeoutMillis) {
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.connect(server);
      socket.setSoTimeout(timeoutMillis);
      socket.send(new DatagramPacket(query, query.length));
      DatagramPacket reply = new DatagramPacket(new byte[Message.MAXLENGTH], Message.MAXLENGTH);
      socket.receive(reply);
      return Arrays.copyOf(reply.getData(), reply.getLength());
    } catch (IOException silent) {
      return null;
    }
  }

  /** The first message of the response. */
  public Message tcp(Message query) {
    try (Socket socket = connect()) {
      send(socket, query.toWire(Message.MAXLENGTH));
      return parse(receive(socket));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The zone by AXFR, without the closing SOA. {@code key} may be null. */
  public List<Record> axfr(String zone, TSIG key) {
    List<Record> records = run(ZoneTransferIn.newAXFR(name(zone), server, key)).getAXFR();
    return records.subList(0, records.size() - 1);
  }

  public ZoneTransferIn ixfr(String zone, long serial, TSIG key) {
    return run(ZoneTransferIn.newIXFR(name(zone), serial, false, server, key));
  }

  public Socket connect() throws IOException {
    Socket socket = new Socket(server.getAddress(), server.getPort());
    socket.setSoTimeout(TIMEOUT_MILLIS);
    socket.setTcpNoDelay(true);
    return socket;
  }

  public static void send(Socket socket, byte[] message) throws IOException {
    socket
        .getOutputStream()
        .write(
            ByteBuffer.allocate(2 + message.length)
                .putShort((short) message.length)
                .put(message)
                .array());
  }

  public static byte[] receive(Socket socket) throws IOException {
    DataInputStream in = new DataInputStream(socket.getInputStream());
    byte[] message = new byte[in.readUnsignedShort()];
    in.readFully(message);
    return message;
  }

  public static Message parse(byte[] wire) {
    try {
      return new Message(wire);
    } catch (IOException e) {
      throw new AssertionError("a malformed message: " + HexFormat.of().formatHex(wire), e);
    }
  }

  private static ZoneTransferIn run(ZoneTransferIn transfer) {
    try {
      transfer.setTimeout(Duration.ofMinutes(1));
      transfer.run();
      return transfer;
    } catch (IOException | ZoneTransferException e) {
      throw new AssertionError("the transfer failed: " + e.getMessage(), e);
    }
  }
}
