package org.zoneferry.interop;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.xbill.DNS.Rcode;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.PeerServer;
import org.zoneferry.testing.PeerZone;
import org.zoneferry.testing.TestServer;

class TransfersTest extends InteropTest {
  @ParameterizedTest
  @EnumSource
  void takesAWholeZoneFrom(PeerServer.Kind kind) {
    PeerServer primary = peer(kind);
    primary.write("example.com.zone", version(1));
    primary.start(PeerZone.primary(ZONE)).awaitSerial(ZONE, 1);

    TestServer secondary =
        server("secondary")
            .start(
                "zones: [{name: example.com, primaries: '%s', allow-transfer: 127.0.0.1}]"
                    .formatted(primary.address()));

    secondary.dig.awaitSerial(ZONE, 1);
    awaitLastTransfer(secondary, "AXFR");
    assertSameRecords(secondary.dig, primary.dig, null);
  }

  @ParameterizedTest
  @EnumSource
  void givesAWholeZoneTo(PeerServer.Kind kind) {
    PeerServer secondary = peer(kind);
    TestServer primary = server("primary");
    primary.write("zone", version(1));
    primary.start("zones: [{name: example.com, file: zone, allow-transfer: 127.0.0.1}]");

    secondary.start(PeerZone.secondary(ZONE, primary.port)).awaitSerial(ZONE, 1);

    awaitTransfers(primary, "out", 1, 0);
    assertSameRecords(secondary.dig, primary.dig, null);
  }

  @ParameterizedTest
  @EnumSource
  void followsSignedNotifyWithSignedIxfrFrom(PeerServer.Kind kind) {
    PeerServer primary = peer(kind);
    TestServer secondary = server("secondary");
    primary.write("example.com.zone", version(1));
    primary.start(PeerZone.primary(ZONE).notifying(secondary.port).withTsig()).awaitSerial(ZONE, 1);
    secondary.start(
        TestServer.KEYS
            + """
            zones:
              - name: example.com
                primaries: {address: "%s", key: xfr}
                allow-transfer: {key: xfr}
            """
                .formatted(primary.address()));
    secondary.dig.awaitSerial(ZONE, 1);

    primary.write("example.com.zone", version(2));
    primary.reload();

    secondary.dig.awaitSerial(ZONE, 2);
    awaitLastTransfer(secondary, "IXFR");
    awaitTransfers(secondary, "in", 1, 1);
    assertSameRecords(secondary.dig, primary.dig, TestServer.KEY);
    assertRefusesUnsignedTransfer(primary.dig);
  }

  @ParameterizedTest
  @EnumSource
  void sendsSignedNotifyAndSignedIxfrTo(PeerServer.Kind kind) {
    PeerServer secondary = peer(kind);
    TestServer primary = server("primary");
    primary.write("zone", version(1));
    primary.start(
        TestServer.KEYS
            + """
            zones:
              - name: example.com
                file: zone
                allow-transfer: {key: xfr}
                notify: {address: "%s", key: xfr}
            """
                .formatted(secondary.address()));
    secondary.start(PeerZone.secondary(ZONE, primary.port).withTsig()).awaitSerial(ZONE, 1);

    primary.write("zone", version(2));
    primary.must("reload", ZONE);

    secondary.awaitSerial(ZONE, 2);
    awaitTransfers(primary, "out", 1, 1);
    assertThat(primary.must("notify", ZONE)).contains("acknowledged by " + secondary.address());
    assertSameRecords(secondary.dig, primary.dig, TestServer.KEY);
    assertRefusesUnsignedTransfer(primary.dig);
  }

  private static void assertRefusesUnsignedTransfer(Dig primary) {
    assertThat(primary.tcp(Dig.query(ZONE, "AXFR")).getRcode()).isIn(Rcode.REFUSED, Rcode.NOTAUTH);
  }
}
