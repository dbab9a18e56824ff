package org.zoneferry.endurance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.xbill.DNS.Rcode;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;
import org.zoneferry.testing.Updates;

/** A zone that several clients update until its server is killed, and what they were told. */
final class UpdatedZone {
  private static final int CLIENTS = 4;

  final String zone;
  private final boolean signed;
  private final TestServer server;
  private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
  private final AtomicInteger names = new AtomicInteger();
  private int edits;
  private List<String> keys;

  UpdatedZone(TestServer server, String zone, boolean signed) {
    this.zone = zone;
    this.signed = signed;
    this.server = server;
  }

  String settings() {
    return "{name: %s, file: %1$s.zone, allow-update: 127.0.0.1, sign: %s}".formatted(zone, signed);
  }

  void writeFile() {
    server.write(zone + ".zone", TestServer.zone(1, "edits TXT " + edits++));
  }

  /** Kills the server once so many updates have been answered, while more are under way. */
  long updateUntilKilled(int answers) throws InterruptedException {
    keys = server.dig.answers(zone, "DNSKEY");
    int before = acknowledged.size();
    CountDownLatch answered = new CountDownLatch(answers);
    List<Thread> clients =
        Stream.generate(() -> new Thread(() -> keepUpdating(answered), "updater"))
            .limit(CLIENTS)
            .toList();
    clients.forEach(Thread::start);
    assertThat(answered.await(1, TimeUnit.MINUTES)).as("updates are answered").isTrue();
    server.close();
    for (Thread client : clients) {
      client.join();
    }
    return (long) acknowledged.size() - before;
  }

  /** An edit of the file shows that the store also still knows which records are updates. */
  void assertNothingLost() {
    assertThat(server.dig.answers(zone, "DNSKEY")).isEqualTo(keys).hasSize(signed ? 1 : 0);
    if (signed) {
      String dump = server.write("dump", server.must("dump", zone)).toString();
      Tools.Result verdict = Tools.run(server.folder, "dnssec-verify", "-z", "-o", zone, dump);
      assertThat(verdict.exitCode()).as(verdict.output()).isZero();
    }
    for (int pass = 0; pass < 2; pass++) {
      List<String> records = Dig.lines(server.dig.axfr(zone, null));
      Set<String> first = owners(records, " A ");
      assertThat(first.containsAll(acknowledged)).as("every acknowledged update is there").isTrue();
      assertThat(owners(records, " AAAA "))
          .as("each update is there whole or not at all")
          .isEqualTo(first);
      assertThat(records).noneMatch(line -> line.startsWith("refused"));
      writeFile();
      server.must("reload", zone);
    }
  }

  private void keepUpdating(CountDownLatch answered) {
    try (Socket socket = server.dig.connect()) {
      while (true) {
        int number = names.incrementAndGet();
        String name = (number % 5 == 0 ? "refused" : "h") + number;
        String condition = number % 5 == 0 ? "absent edits" : "absent " + name;
        Dig.send(
            socket,
            Updates.of(
                    zone,
                    null,
                    condition,
                    "add " + name + " 60 A 192.0.2.1",
                    "add " + name + " 60 AAAA 2001:db8::1")
                .toWire());
        if (Dig.parse(Dig.receive(socket)).getRcode() == Rcode.NOERROR) {
          acknowledged.add(name + "." + zone + ".");
        }
        answered.countDown();
      }
    } catch (IOException killed) {
      // That is how it ends.
    }
  }

  private static Set<String> owners(List<String> records, String type) {
    return records.stream()
        .filter(line -> line.contains(type))
        .map(line -> line.split(" ", 2)[0])
        .collect(Collectors.toSet());
  }
}
