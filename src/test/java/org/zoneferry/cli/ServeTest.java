package org.zoneferry.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.net.DatagramSocket;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

class ServeTest extends ServerTest {
  @Test
  void sighupReloadsAndSigtermExitsCleanly() {
    TestServer server = server("server");
    server.write("zone", zone(1));
    server.configure("zones: [{name: a.test, file: zone}]").spawn().dig.awaitSerial("a.test", 1);
    server.write("zone", zone(2));
    Tools.run(folder, "kill", "-HUP", Long.toString(server.process().pid()));
    server.dig.awaitSerial("a.test", 2);
    server.process().destroy();
    assertThat(server.process().onExit().join().exitValue()).isZero();
  }

  @Test
  void aBadConfigurationStopsStartUpWithoutAStackTrace() throws IOException {
    assertStartFails(
        server("server").configure("zones: [{name: a.test, primarys: []}]"),
        "zoneferry.yaml:2",
        "primaries");
  }

  @Test
  void aPortInUseStopsStartUp() throws IOException {
    TestServer server = server("server").configure("");
    stopLater(new DatagramSocket(server.port, Ports.LOOPBACK));
    assertStartFails(server, "cannot listen on " + server.address(), "in use");
  }

  @Test
  void twoServersCannotShareAStateDirectory() throws IOException {
    server("shared").start("");
    assertStartFails(server("shared").configure(""), "another server is using the state directory");
  }

  @Test
  void whatStrangersCauseIsLoggedSparinglyAndAsText() throws IOException {
    TestServer server = server("server").configure("").spawn();
    for (int i = 0; i < 300; i++) {
      server.dig.udp(ScriptedPrimary.notification("evil\\010line" + i + ".test"));
    }
    eventually(() -> assertThat(server.log()).contains("evil\\010line0.test."));
    assertThat(server.log().lines().count()).isLessThan(100);
  }

  private static void assertStartFails(TestServer server, String... words) throws IOException {
    assertThat(server.spawn().process().onExit().join().exitValue()).isOne();
    assertThat(server.log()).contains(words).doesNotContain("Exception", "\tat ");
  }
}
