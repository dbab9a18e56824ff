package org.zoneferry.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.CookieOption;
import org.xbill.DNS.ExtendedFlags;
import org.zoneferry.answer.AnswerPolicy;
import org.zoneferry.answer.QueryCounts;
import org.zoneferry.answer.RateLimiter;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.ServerCookies;
import org.zoneferry.answer.ServerIdentity;
import org.zoneferry.answer.Transport;
import org.zoneferry.config.AccessList;
import org.zoneferry.config.ClientFilter;
import org.zoneferry.config.Network;
import org.zoneferry.dns.Rcode;
import org.zoneferry.fuzz.SampleZones;
import org.zoneferry.net.linux.BatchSocket;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;

/**
 * From the socket to the socket, an ordinary query allocates nothing. The tests run without the
 * optimising compiler, so this does not rest on escape analysis.
 */
class AllocationTest extends ServerTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int BURST = 32;

  private final QueryCounts counts = new QueryCounts();
  private final List<byte[]> queries = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void answeringAllocatesNothing(boolean guarded) throws IOException {
    assumeTrue(BatchSocket.suitsThisSystem());
    Catalog catalog = new Catalog();
    for (Zone zone : List.of(SampleZones.PLAIN, SampleZones.NSEC, SampleZones.NSEC3)) {
      // A changed zone is searched in another way than a packed one.
      Zone version = guarded ? zone.withSerial(zone.serial().next()) : zone;
      catalog.put(zone.origin(), new Catalog.Served(version, null, false));
      catalog.restrict(zone.origin(), guarded ? loopback() : null);
      SampleZones.OWNERS.forEach(owner -> addQueries(owner + zone.origin()));
    }
    addQueries("elsewhere.test");
    AnswerPolicy policy =
        new AnswerPolicy(
            Map.of(),
            null,
            ServerCookies.random(),
            guarded ? new RateLimiter(5, 2) : null,
            guarded ? new ClientFilter(AccessList.NOBODY) : null,
            ServerIdentity.NONE,
            null);
    InetSocketAddress address = new InetSocketAddress(Ports.LOOPBACK, Ports.free());
    UdpWorker worker =
        new UdpWorker(
            stopLater(BatchSocket.bind(address, false, 1 << 20)),
            address,
            new Responder(catalog, () -> policy, InstantSource.system(), counts, null),
            null);
    DatagramSocket client = stopLater(new DatagramSocket());
    client.connect(address);

    // The first round grows buffers, and the JVM allocates a little whenever it links a class.
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 8; round++) {
      least = Math.min(least, allocatedInOneRound(worker, client));
    }

    assertThat(least).isZero();
    assertThat(counts.requests(Transport.UDP)).isEqualTo(8L * queries.size());
    assertThat(counts.answered(Transport.UDP, Rcode.NXDOMAIN)).isPositive();
    assertThat(counts.rateLimited() > 0).isEqualTo(guarded);
  }

  private void addQueries(String name) {
    for (String type : List.of("A", "MX", "TXT", "DS", "ANY")) {
      queries.add(Dig.query(name, type).toWire());
      queries.add(Dig.withEdns(Dig.query(name, type), ExtendedFlags.DO).toWire());
      byte[] ours = {1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
      queries.add(
          Dig.withEdns(Dig.query(name, type), 0, new CookieOption(new byte[8], ours)).toWire());
    }
  }

  private long allocatedInOneRound(UdpWorker worker, DatagramSocket client) throws IOException {
    long allocated = 0;
    for (int first = 0; first < queries.size(); first += BURST) {
      for (byte[] query : queries.subList(first, Math.min(first + BURST, queries.size()))) {
        client.send(new DatagramPacket(query, query.length));
      }
      long before = THREADS.getCurrentThreadAllocatedBytes();
      worker.serveBatch();
      allocated += THREADS.getCurrentThreadAllocatedBytes() - before;
    }
    return allocated;
  }

  private static ClientFilter loopback() {
    Network network = new Network(Ports.LOOPBACK, 8);
    return new ClientFilter(new AccessList(List.of(new AccessList.Rule(network, null, false))));
  }
}
