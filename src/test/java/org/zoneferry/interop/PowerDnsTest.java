package org.zoneferry.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.PowerDns;
import org.zoneferry.testing.TestServer;

class PowerDnsTest extends InteropTest {
  @Test
  void followsItsNotify() throws IOException {
    PowerDns primary = stopLater(new PowerDns(folder.resolve("peer")));
    primary.write(version(1));
    primary.start(ZONE, "type master;", "--primary").awaitSerial(ZONE, 1);
    TestServer secondary =
        server("secondary")
            .start(
                "zones: [{name: example.com, primaries: '%s', allow-transfer: 127.0.0.1}]"
                    .formatted(primary.address()));
    secondary.dig.awaitSerial(ZONE, 1);

    primary.write(version(2));
    primary.control("bind-reload-now", ZONE);
    primary.control("notify-host", ZONE, secondary.address());
    secondary.dig.awaitSerial(ZONE, 2);
    assertSameRecords(secondary.dig, primary.dig, null);
    assertThat(secondary.must("refresh", ZONE)).contains("is current");
  }

  @Test
  void notifiesItAndSeesItCatchUp() throws IOException {
    PowerDns secondary = stopLater(new PowerDns(folder.resolve("peer")));
    TestServer primary = server("primary");
    primary.write("zone", version(1));
    primary.start(
        "zones: [{name: example.com, file: zone, allow-transfer: 127.0.0.1, notify: '%s'}]"
            .formatted(secondary.address()));
    secondary
        .start(ZONE, "type slave; masters { " + primary.address() + "; };", "--secondary")
        .awaitSerial(ZONE, 1);

    primary.write("zone", version(2));
    primary.must("reload", ZONE);
    primary.must("wait", ZONE);
    assertSameRecords(secondary.dig, primary.dig, null);
  }
}
