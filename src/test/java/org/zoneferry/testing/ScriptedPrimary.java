package org.zoneferry.testing;

import static org.zoneferry.testing.Dig.query;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** A primary over TCP that sends whatever a test tells it to, well formed or not. */
public final class ScriptedPrimary implements AutoCloseable {
  /** A step of a response that never continues. */
  public static final Object STALL = new Object();

  /** A step of a response that drops the connection. */
  public static final Object HANG_UP = new Object();

  public final int port = Ports.free();

  /** The types of the requests so far. */
  public final List<String> asked = new CopyOnWriteArrayList<>();

  public final AtomicInteger connections = new AtomicInteger();

  private final Map<String, Function<Message, List<?>>> scripts = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile String timers = "3600 600 86400";
  private volatile ServerSocket listener;

  public String address() {
    return "127.0.0.1:" + port;
  }

  /** Refresh, retry and expire of the SOA records to come. */
  public ScriptedPrimary timers(String seconds) {
    timers = seconds;
    return this;
  }

  public String soa(long serial) {
    return "@ SOA ns.example.net. admin.example.net. " + serial + " " + timers + " 60";
  }

  /** The records of a whole transfer. */
  public List<String> whole(long serial, String... records) {
    return Stream.of(
            List.of(soa(serial), "@ NS ns.example.net."), List.of(records), List.of(soa(serial)))
        .flatMap(List::stream)
        .toList();
  }

  /** Serves a version of whichever zone is asked for; an IXFR gets the whole zone. */
  public ScriptedPrimary publish(long serial, String... records) {
    return offer(serial, List.of(whole(serial, records)));
  }

  /**
   * Announces a serial, and answers both kinds of transfer with these steps. A step is a list of
   * records for one message, the octets of one, a latch to wait for, a stall or a hang-up.
   */
  public ScriptedPrimary offer(long serial, List<?> steps) {
    on("AXFR", query -> steps);
    on("IXFR", query -> steps);
    return on("SOA", query -> List.of(List.of(soa(serial))));
  }

  public ScriptedPrimary on(String type, Function<Message, List<?>> script) {
    scripts.put(type, script);
    return this;
  }

  public ScriptedPrimary reject(String type, int rcode) {
    return on(
        type,
        query -> {
          Message reply = reply(query, List.of());
          reply.getHeader().setRcode(rcode);
          return List.of(reply.toWire());
        });
  }

  public long count(String type) {
    return asked.stream().filter(type::equals).count();
  }

  public ScriptedPrimary start() throws IOException {
    ServerSocket opened = new ServerSocket(port, 200, Ports.LOOPBACK);
    listener = opened;
    threads.submit(
        () -> {
          while (true) {
            Socket socket = opened.accept();
            connections.incrementAndGet();
            sockets.add(socket);
            threads.submit(() -> serve(socket));
          }
        });
    return this;
  }

  public void stop() throws IOException {
    if (listener != null) {
      listener.close();
    }
    dropConnections();
  }

  public void dropConnections() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    stop();
    threads.shutdownNow();
  }

  public static Message notification(String zone) {
    Message message = query(zone, "SOA");
    message.getHeader().setOpcode(Opcode.NOTIFY);
    message.getHeader().setFlag(Flags.AA);
    return message;
  }

  /** A response with records in master-file form, relative to the zone that was asked for. */
  public static Message reply(Message query, List<?> records) {
    Message reply = new Message(query.getHeader().getID());
    reply.getHeader().setFlag(Flags.QR);
    reply.getHeader().setFlag(Flags.AA);
    reply.addRecord(query.getQuestion(), Section.QUESTION);
    Name origin = query.getQuestion().getName();
    for (Object line : records) {
      String[] fields = line.toString().split(" ", 3);
      try {
        reply.addRecord(
            Record.fromString(
                Name.fromString(fields[0], origin),
                Type.value(fields[1]),
                DClass.IN,
                300,
                fields[2],
                origin),
            Section.ANSWER);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return reply;
  }

  private Void serve(Socket socket) throws IOException, InterruptedException {
    try (socket) {
      socket.setTcpNoDelay(true);
      while (true) {
        Message query = new Message(Dig.receive(socket));
        String type = Type.string(query.getQuestion().getType());
        List<?> steps = scripts.get(type).apply(query);
        asked.add(type);
        for (Object step : steps) {
          if (step == HANG_UP) {
            return null;
          } else if (step == STALL) {
            socket.getInputStream().readAllBytes();
          } else if (step instanceof CountDownLatch latch) {
            latch.await();
          } else {
            Dig.send(
                socket, step instanceof byte[] wire ? wire : reply(query, (List<?>) step).toWire());
          }
        }
      }
    }
  }
}
