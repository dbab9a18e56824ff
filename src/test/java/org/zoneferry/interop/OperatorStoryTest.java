package org.zoneferry.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import org.junit.jupiter.api.Test;
import org.zoneferry.testing.PeerServer;
import org.zoneferry.testing.PeerZone;
import org.zoneferry.testing.TestServer;

/** An operator's day, told through the command line, with a real NSD downstream. */
class OperatorStoryTest extends InteropTest {
  private TestServer primary;
  private PeerServer nsd;

  @Test
  void changesAreFollowedHeldAndUndone() {
    nsd = peer(PeerServer.Kind.NSD);
    primary = server("primary");
    primary.write("zone", version(1));
    primary.start(
        """
        zones:
          - name: example.com
            file: zone
            allow-transfer: 127.0.0.1
            notify: "%s"
            guard: {max-shrink: 30%%}
        """
            .formatted(nsd.address()));
    nsd.start(PeerZone.secondary(ZONE, primary.port)).awaitSerial(ZONE, 1);

    aChangeIsPublishedAndWaitReturns();
    aStoppedSecondaryIsShownLagging();
    aTruncatedFileIsHeldAndInspected();
    aWrongChangeIsRolledBackAndTheSecondaryFollows();
  }

  private void aChangeIsPublishedAndWaitReturns() {
    publish(version(2));
    assertThat(primary.must("wait", ZONE)).contains("serial 2 has reached its secondary");
    assertThat(nsd.dig.answers("www.example.com", "A")).containsExactly("203.0.113.2");
  }

  private void aStoppedSecondaryIsShownLagging() {
    nsd.close();
    publish(version(3));

    TestServer.Output waited = primary.cli("wait", ZONE, "--timeout", "1s");
    assertThat(waited.exitCode()).isEqualTo(1);
    assertThat(waited.err()).contains("serial 3 has not arrived", nsd.address());
    eventually(
        () ->
            assertThat(primary.must("status"))
                .contains("0/1 in sync", "secondary " + nsd.address(), "s behind"));

    nsd.start(PeerZone.secondary(ZONE, primary.port));
    primary.must("wait", ZONE);
    assertThat(primary.must("status")).contains("1/1 in sync");
  }

  private void aTruncatedFileIsHeldAndInspected() {
    primary.write("zone", version(4).substring(0, version(4).indexOf("text10 ")));

    assertThat(primary.cli("reload", ZONE).exitCode()).isEqualTo(1);
    assertThat(primary.must("status", ZONE)).contains("serial 4", "is held");
    assertThat(primary.cli("status", "--check").exitCode()).isEqualTo(1);
    assertThat(primary.must("diff", ZONE).lines().filter(line -> line.startsWith("-text")))
        .hasSize(390);
    assertThat(primary.dig.answers("text399.example.com", "TXT")).hasSize(1);
    nsd.dig.awaitSerial(ZONE, 3);

    publish(version(4));
    primary.must("status", "--check");
  }

  private void aWrongChangeIsRolledBackAndTheSecondaryFollows() {
    publish(version(5).replace("203.0.113.5\n", "198.51.100.99\n"));
    primary.must("wait", ZONE);
    assertThat(nsd.dig.answers("www.example.com", "A")).containsExactly("198.51.100.99");

    primary.must("rollback", ZONE, "4");

    assertThat(primary.must("wait", ZONE)).contains("serial 6");
    assertThat(nsd.dig.answers("www.example.com", "A")).containsExactly("203.0.113.4");
    assertThat(primary.must("history", ZONE)).contains("rollback to 4");
    assertSameRecords(nsd.dig, primary.dig, null);
  }

  private void publish(String zone) {
    primary.write("zone", zone);
    primary.must("reload", ZONE);
  }
}
