package org.zoneferry.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.xbill.DNS.TSIG;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.PeerServer;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

/** A base for tests that pair Zoneferry with another server. */
abstract class InteropTest extends ServerTest {
  static final String ZONE = "example.com";

  PeerServer peer(PeerServer.Kind kind) {
    return stopLater(new PeerServer(kind, folder.resolve("peer")));
  }

  /**
   * A zone of many types, too large for one message, where {@code www} differs in each version. Its
   * refresh time is an hour, so within a test only NOTIFY can bring a new version to a secondary.
   */
  static String version(int serial) {
    return TestServer.zone(
        serial,
        "www A 203.0.113." + serial,
        """
        @ MX 10 mail
        @ CAA 0 issue "ca.example.net"
        @ HTTPS 1 . alpn=h2
        mail AAAA 2001:db8::25
        _sip._tcp SRV 0 5 5060 mail
        *.wild CNAME www
        child NS ns.child
        ns.child A 203.0.113.53
        odd\\.label TYPE65280 \\# 3 00ff01
        """,
        IntStream.range(0, 400)
            .mapToObj(i -> "text" + i + " TXT " + "x".repeat(200))
            .collect(Collectors.joining("\n")));
  }

  static void assertSameRecords(Dig copy, Dig source, TSIG key) {
    assertThat(copy.axfr(ZONE, key).stream().map(Object::toString))
        .hasSizeGreaterThan(400)
        .containsExactlyInAnyOrderElementsOf(
            source.axfr(ZONE, key).stream().map(Object::toString).toList());
  }

  static void awaitTransfers(TestServer server, String direction, int full, int incremental) {
    String sample = "zoneferry_transfers_total{direction=\"%s\",type=\"%s\"} %d.0";
    eventually(
        () ->
            assertThat(server.get("/metrics").body().lines())
                .contains(
                    sample.formatted(direction, "AXFR", full),
                    sample.formatted(direction, "IXFR", incremental)));
  }

  static void awaitLastTransfer(TestServer server, String type) {
    eventually(
        () -> assertThat(server.status(ZONE).at("/last_transfer/type").asText()).isEqualTo(type));
  }
}
