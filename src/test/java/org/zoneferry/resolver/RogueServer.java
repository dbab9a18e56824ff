package org.zoneferry.resolver;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.zoneferry.testing.Dig;

/** A name server on loopback that misbehaves as the first label of the question tells it to. */
final class RogueServer implements AutoCloseable {
  final List<String> asked = new CopyOnWriteArrayList<>();
  final Set<Integer> ports = ConcurrentHashMap.newKeySet();
  final Set<Integer> ids = ConcurrentHashMap.newKeySet();
  volatile boolean releasing;
  private final DatagramSocket socket;
  private int depth;

  RogueServer(String address, int port) throws IOException {
    socket = new DatagramSocket(new InetSocketAddress(address, port));
    new Thread(this::serve).start();
  }

  @Override
  public void close() {
    socket.close();
  }

  private void serve() {
    while (!socket.isClosed()) {
      DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
      try {
        socket.receive(packet);
        Message query = new Message(packet.getData());
        asked.add(query.getQuestion().getName() + " " + Type.string(query.getQuestion().getType()));
        ports.add(packet.getPort());
        ids.add(query.getHeader().getID());
        for (Message reply : replies(query)) {
          byte[] wire = reply.toWire();
          socket.send(new DatagramPacket(wire, wire.length, packet.getSocketAddress()));
        }
      } catch (IOException expected) {
        // It was closed.
      }
    }
  }

  private List<Message> replies(Message query) throws IOException {
    int id = query.getHeader().getID();
    Record question = query.getQuestion();
    Name name = question.getName();
    Message reply = reply(id, question);
    String mood = name.getLabelString(0).replaceAll("[0-9]", "");
    if (query.getOPT() != null && List.of("ancient", "d").contains(mood)) {
      Message bare = new Message(id);
      bare.getHeader().setFlag(Flags.QR);
      bare.getHeader().setRcode(Rcode.FORMERR);
      return List.of(bare);
    }
    switch (mood) {
      case "mute" -> {
        return List.of();
      }
      case "ancient" -> {
        return List.of(answer(reply, name, "192.0.2.14"));
      }
      case "d" -> { // always refers one label further down
        Name cut = Dig.name("d.".repeat(++depth) + "odd.test");
        reply.getHeader().unsetFlag(Flags.AA);
        reply.addRecord(record(cut, Type.NS, "ns." + cut), Section.AUTHORITY);
        reply.addRecord(record(Dig.name("ns." + cut), Type.A, "127.0.0.14"), Section.ADDITIONAL);
        return List.of(reply);
      }
      case "held" -> {
        return releasing ? List.of(answer(reply, name, "192.0.2.14")) : List.of();
      }
      case "forged" -> {
        return List.of(
            answer(reply(id ^ 1, question), name, "203.0.113.66"),
            answer(reply(id, question.withName(Dig.name("other.odd.test"))), name, "203.0.113.66"),
            answer(reply, name, "192.0.2.14"));
      }
      case "foreign" -> {
        reply.addRecord(record(name, Type.CNAME, "www.two.test."), Section.ANSWER);
        return List.of(answer(reply, Dig.name("www.two.test"), "203.0.113.66"));
      }
      case "many" -> {
        reply.getHeader().unsetFlag(Flags.AA);
        for (int i = 0; i < 100; i++) {
          reply.addRecord(record(name, Type.NS, "n" + i + ".odd.test."), Section.AUTHORITY);
        }
        return List.of(reply);
      }
      default -> {
        return List.of(reply);
      }
    }
  }

  private static Message reply(int id, Record question) {
    Message reply = new Message(id);
    reply.getHeader().setFlag(Flags.QR);
    reply.getHeader().setFlag(Flags.AA);
    reply.addRecord(question, Section.QUESTION);
    return reply;
  }

  private static Message answer(Message reply, Name owner, String address) throws IOException {
    reply.addRecord(record(owner, Type.A, address), Section.ANSWER);
    return reply;
  }

  private static Record record(Name owner, int type, String data) throws IOException {
    return Record.fromString(owner, type, DClass.IN, 300, data, Name.root);
  }
}
