package org.zoneferry.nshosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.zoneferry.testing.Eventually.eventually;

import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

/** Name servers are on port 53, so these tests need the right to bind it on loopback. */
class NotifyNsTest extends ServerTest {
  private static final String ZONE = "example.test.";
  private final String network = "127.53." + Ports.free() % 250 + ".";

  private TestServer primary;

  @BeforeEach
  void needPort53() {
    try (DatagramSocket probe = new DatagramSocket(new InetSocketAddress(network + 1, 53))) {
      primary = server("primary");
    } catch (SocketException e) {
      assumeTrue("true".equals(System.getenv("CI")), "skipped, because port 53 cannot be bound");
      throw new AssertionError(e);
    }
  }

  private String zone(int serial, String... records) {
    return "$TTL 60\n@ SOA ns1 admin %d 3600 600 86400 60\n@ NS ns1\nns1 A %s9\n%s\n"
        .formatted(serial, network, String.join("\n", records));
  }

  private TestServer secondaryAt(int host) {
    TestServer secondary = server("secondary" + host);
    return secondary.start(
        "listen: ['%s', '%s:53']\nzones: [{name: %s, primaries: '%s'}]"
            .formatted(secondary.address(), network + host, ZONE, primary.address()));
  }

  private List<String> tracked() {
    return primary.status(ZONE).path("secondaries").findValuesAsText("address");
  }

  @Test
  void theHostsAreNotifiedAndWaitedForAsTheNsSetChanges() {
    primary.write("hosts", TestServer.zone(1, "ns3 A " + network + 3));
    primary.write(
        "zone", zone(1, "@ NS ns2", "ns2 A " + network + 2, "@ NS self", "self A " + network + 1));
    primary.start(
        """
        listen: ['%s', '%s1:53']
        zones:
          - {name: %s, file: zone, notify-ns: true, allow-transfer: 127.0.0.0/8}
          - {name: hosts.test, file: hosts}
        """
            .formatted(primary.address(), network, ZONE));
    assertThat(tracked())
        .as("neither the SOA's primary nor ourselves")
        .containsExactly(network + "2:53");
    TestServer second = secondaryAt(2);
    TestServer third = secondaryAt(3);
    third.awaitState(ZONE, "ok");

    primary.write("zone", zone(2, "@ NS ns3.hosts.test."));
    primary.must("reload", ZONE);
    assertThat(primary.must("wait", ZONE)).contains("has reached its secondary");
    assertThat(tracked()).containsExactly(network + "3:53");
    assertThat(third.dig.serial(ZONE)).isEqualTo(2);
    assertThat(second.dig.serial(ZONE)).isNotEqualTo(2);
  }

  @Test
  void otherHostsComeFromTheSystemsResolverAndOneWithoutAnAddressShowsAsAFault() {
    Path hosts = primary.write("system-hosts", network + "4 ns.elsewhere.test\n");
    primary.write("zone", zone(1, "@ NS ns.elsewhere.test.", "@ NS lost.elsewhere.test."));
    primary
        .configure("zones: [{name: %s, file: zone, notify-ns: true}]".formatted(ZONE))
        .spawn("-Djdk.net.hosts.file=" + hosts);

    eventually(
        () ->
            assertThat(tracked())
                .containsExactlyInAnyOrder(network + "4:53", "lost.elsewhere.test:53"));
    eventually(
        () -> assertThat(primary.must("status")).contains("has a name that does not resolve"));

    primary.configure("zones: [{name: %s, file: zone}]".formatted(ZONE)).must("reload");
    assertThat(tracked()).isEmpty();
  }
}
