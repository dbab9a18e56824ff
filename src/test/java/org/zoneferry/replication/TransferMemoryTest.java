package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.Message;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.TestServer;

/** Clients that do not read cannot fill the heap, and a full heap is nobody else's fault. */
class TransferMemoryTest extends SecondaryTest {
  private static String hosts(int serial, int changed) {
    return TestServer.zone(
        serial,
        "$GENERATE 1-%d h$ A 192.0.2.%d".formatted(changed, serial),
        "$GENERATE %d-40000 h$ A 192.0.2.99".formatted(changed + 1));
  }

  @Test
  void manyUnreadIxfrsOfALargeChangeFitInASmallHeap() throws IOException {
    TestServer server = server("server");
    server.write("zone", hosts(1, 9000));
    server
        .configure("zones: [{name: %s, file: zone, allow-transfer: 127.0.0.1}]".formatted(ZONE))
        .spawn("-Xmx64m")
        .awaitState(ZONE, "ok");
    server.write("zone", hosts(2, 9000));
    server.must("reload", ZONE);

    Message request = Dig.query(ZONE, "IXFR");
    request.addRecord(
        ScriptedPrimary.reply(request, List.of(primary.soa(1))).getSection(1).get(0), 2);
    List<Socket> clients = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      Socket client = stopLater(new Socket());
      client.setReceiveBufferSize(4096);
      client.connect(server.dig.server());
      for (int again = 0; again < 30; again++) {
        Dig.send(client, request.toWire());
      }
      clients.add(client);
    }
    for (Socket client : clients) {
      assertThat(Dig.parse(Dig.receive(client)).getRcode()).isZero();
    }

    assertThat(server.dig.ixfr(ZONE, 1, null).isIXFR()).isTrue();
    server.write("zone", hosts(3, 9000));
    server.must("reload", ZONE);
  }

  @Test
  void aFileThatDoesNotFitInTheHeapIsALocalFault() {
    secondary.write("zone", TestServer.zone(1, "$GENERATE 1-1000000 h$ TXT " + "x".repeat(100)));
    secondary.configure("zones: [{name: %s, file: zone}]".formatted(ZONE)).spawn("-Xmx48m");
    secondary.awaitError(ZONE, "local fault", "Java heap");
    assertThat(secondary.status(ZONE).path("local_fault").asBoolean()).isTrue();
  }
}
