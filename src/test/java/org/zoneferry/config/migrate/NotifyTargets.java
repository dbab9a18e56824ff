package org.zoneferry.config.migrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.xbill.DNS.Message;
import org.xbill.DNS.Opcode;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;

/** Numbered ports that never answer, and tell which zones' NOTIFY they got, under which key. */
final class NotifyTargets implements AutoCloseable {
  private final List<Integer> ports = new ArrayList<>();
  private final List<Closeable> sockets = new ArrayList<>();
  private final Set<String> notified = ConcurrentHashMap.newKeySet();

  private interface Receiver {
    byte[] receive() throws IOException;
  }

  NotifyTargets(int count) throws IOException {
    for (int i = 0; i < count; i++) {
      ports.add(Ports.free());
      DatagramSocket udp = new DatagramSocket(ports.get(i), InetAddress.getLoopbackAddress());
      ServerSocket tcp = new ServerSocket(ports.get(i), 0, InetAddress.getLoopbackAddress());
      sockets.addAll(List.of(udp, tcp));
      listen(i, () -> receive(udp));
      listen(i, () -> receive(tcp)); // Knot notifies over TCP.
    }
  }

  /** Puts the ports in place of PORT0, PORT1 and so on. */
  String fillIn(String text) {
    for (int i = 0; i < ports.size(); i++) {
      text = text.replace("PORT" + i, ports.get(i).toString());
    }
    return text;
  }

  void awaitExactly(Set<String> expected) {
    await().untilAsserted(() -> assertThat(notified).isEqualTo(expected));
  }

  void forget() {
    notified.clear();
  }

  @Override
  public void close() throws IOException {
    for (Closeable socket : sockets) {
      socket.close();
    }
  }

  private void listen(int number, Receiver receiver) {
    new Thread(
            () -> {
              try {
                while (true) {
                  note(number, receiver.receive());
                }
              } catch (IOException closed) {
                // The test is over.
              }
            })
        .start();
  }

  private void note(int number, byte[] wire) {
    Message message = wire.length == 0 ? new Message() : Dig.parse(wire);
    if (message.getHeader().getOpcode() == Opcode.NOTIFY) {
      String key = message.getTSIG() == null ? "" : " " + message.getTSIG().getName();
      notified.add(number + " " + message.getQuestion().getName() + key);
    }
  }

  private static byte[] receive(DatagramSocket udp) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[Message.MAXLENGTH], Message.MAXLENGTH);
    udp.receive(packet);
    return Arrays.copyOf(packet.getData(), packet.getLength());
  }

  private static byte[] receive(ServerSocket tcp) throws IOException {
    Socket client = tcp.accept();
    try (client) {
      return Dig.receive(client);
    } catch (IOException hungUp) {
      return new byte[0];
    }
  }
}
