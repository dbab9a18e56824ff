package org.zoneferry.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Dig.withEdns;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.zoneferry.net.linux.BatchSocket;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

/** Both ways of serving UDP. */
class UdpTest extends ServerTest {
  private static final String ZONES =
      "zones: [{name: a.test, file: zone, allow-transfer: [127.0.0.0/8, \"::1\"]}]";

  private TestServer server;

  private TestServer prepare(String method) {
    assumeTrue(method.equals("netty") || BatchSocket.suitsThisSystem());
    System.setProperty(Listeners.UDP_PROPERTY, method);
    server = server("primary");
    server.write("zone", zone(1, "$GENERATE 0-99 host$ A 192.0.2.$"));
    return server;
  }

  @AfterEach
  void forgetMethod() {
    System.clearProperty(Listeners.UDP_PROPERTY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"native", "netty"})
  void eachQueryOfABurstGetsItsOwnAnswerAmidRubbish(String method) throws IOException {
    prepare(method).start(ZONES);
    Random random = new Random(1);
    Map<Integer, String> expected = new HashMap<>();
    List<byte[]> burst = new ArrayList<>();
    for (int id = 0; id < 60; id++) {
      Message query = query("host" + id + ".a.test", "A");
      query.getHeader().setID(id);
      expected.put(id, "192.0.2." + id);
      byte[] rubbish = new byte[id == 30 ? 5000 : random.nextInt(300)];
      random.nextBytes(rubbish);
      if (rubbish.length > 2) {
        rubbish[2] |= (byte) 0x80; // a response, which gets none
      }
      burst.addAll(List.of(query.toWire(), rubbish));
    }

    Map<Integer, String> answers = new HashMap<>();
    try (DatagramSocket client = new DatagramSocket()) {
      client.connect(server.dig.server());
      client.setSoTimeout(10_000);
      for (byte[] datagram : burst) {
        client.send(new DatagramPacket(datagram, datagram.length));
      }
      while (answers.size() < expected.size()) {
        DatagramPacket packet = new DatagramPacket(new byte[512], 512);
        client.receive(packet);
        Message reply = Dig.parse(Arrays.copyOf(packet.getData(), packet.getLength()));
        answers.put(
            reply.getHeader().getID(), reply.getSection(Section.ANSWER).get(0).rdataToString());
      }
    }
    assertThat(answers).isEqualTo(expected);
    assertThat(server.get("/metrics").body().contains("zoneferry_udp_drops_total 0"))
        .isEqualTo(method.equals("native"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"native", "netty"})
  void takesRequestsOf4096OctetsAndLogsALargerOne(String method) {
    prepare(method).configure(ZONES).spawn("-D" + Listeners.UDP_PROPERTY + "=" + method);
    assertThat(Dig.parse(server.dig.udp(padded(4096), 10_000)).getSection(Section.ANSWER))
        .hasSize(1);
    assertThat(server.dig.udp(padded(4097), 100)).isNull();
    eventually(
        () ->
            assertThat(server.log())
                .contains("from 127.0.0.1: a request of more than 4096 octets must come over TCP")
                .doesNotContain("channel option"));
  }

  /** No interface has 127.0.0.44, as if it had been added after the start. */
  @ParameterizedTest
  @CsvSource({
    "native, 0.0.0.0, 127.0.0.44",
    "native, [::], 127.0.0.44",
    "native, [::], ::1",
    "native, [::1], ::1",
    "netty, 0.0.0.0, 127.0.0.1",
    "netty, [::], ::1"
  })
  void promptAndLateRepliesComeFromTheAddressThatWasAsked(
      String method, String listen, String asked) throws IOException {
    prepare(method).start("listen: \"" + listen + ":" + server.port + "\"\n" + ZONES);
    server.write("zone", zone(2, "$GENERATE 0-100 host$ A 192.0.2.$"));
    server.must("reload");
    Message ixfr = query("a.test", "IXFR");
    ixfr.addRecord(
        Record.fromString(Dig.name("a.test"), 6, 1, 0, ". . 1 0 0 0 0", Dig.name(".")),
        Section.AUTHORITY);

    Dig connected = new Dig(new InetSocketAddress(asked, server.port));
    assertThat(connected.answers("host1.a.test", "A")).containsExactly("192.0.2.1");
    assertThat(Dig.lines(connected.udp(ixfr), Section.ANSWER))
        .contains("host100.a.test. A 192.0.2.100");
  }

  @ParameterizedTest
  @ValueSource(strings = {"native", "netty"})
  void aStoppedServerHasGivenUpItsPort(String method) throws IOException {
    prepare(method).start(ZONES).dig.awaitSerial("a.test", 1);
    server.close();
    try (DatagramSocket successor = new DatagramSocket(server.port, Ports.LOOPBACK)) {
      assertThat(successor.isBound()).isTrue();
    }
  }

  @Test
  void nettyStandsInWhereTheNativeLibraryDoesNotLoad() throws IOException {
    prepare("native").configure(ZONES).spawn("-Djna.noclasspath=true", "-Djna.nosys=true");
    assertThat(server.dig.answers("host1.a.test", "A")).containsExactly("192.0.2.1");
    assertThat(server.log()).contains("UDP will be slower");
  }

  private static byte[] padded(int length) {
    int bare = withEdns(query("host1.a.test", "A"), 0).toWire().length + 4;
    return withEdns(
            query("host1.a.test", "A"), 0, new GenericEDNSOption(12, new byte[length - bare]))
        .toWire();
  }
}
