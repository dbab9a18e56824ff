package org.zoneferry.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.zoneferry.install.Launcher.Running;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

/** A base for tests in which an installed Zoneferry is the secondary of one in this process. */
abstract class Installation extends ServerTest {
  static final String ZONE = "example.com";

  private int signers;

  /** Runs a secondary through a transfer, a change and a clean stop. Returns its log. */
  String replicateWith(Launcher launcher) throws IOException {
    TestServer secondary = server("secondary");
    TestServer primary = startPrimary(secondary.address());
    secondary.configure(zonesFrom(primary));
    Running running =
        stopLater(launcher.start("serve", "--config", secondary.configFile().toString()));
    awaitListening(running);
    secondary.dig.awaitSerial(ZONE, 1);
    publishChange(primary, secondary.dig);
    return stop(running);
  }

  /** Signs a zone that BIND must accept, and returns the log. */
  String signWith(Launcher launcher) throws IOException {
    TestServer signer = server("signer" + ++signers);
    signer.write("zone", TestServer.zone(1, "www A 192.0.2.1"));
    signer.configure("zones: [{name: %s, file: zone, sign: true}]".formatted(ZONE));
    Running running =
        stopLater(launcher.start("serve", "--config", signer.configFile().toString()));
    awaitListening(running);
    signer.dig.awaitSerial(ZONE, 1);
    must(
        folder,
        "dnssec-verify",
        "-z",
        "-o",
        ZONE,
        signer.write("signed", signer.must("dump", ZONE)).toString());
    return stop(running);
  }

  TestServer startPrimary(String secondary) {
    TestServer primary = server("primary");
    primary.write("zone", TestServer.zone(1, "www A 192.0.2.1"));
    return primary.start(
        TestServer.KEYS
            + "zones: [{name: %s, file: zone, allow-transfer: {key: xfr}, notify: {address: '%s', key: xfr}}]"
                .formatted(ZONE, secondary));
  }

  static String zonesFrom(TestServer primary) {
    return TestServer.KEYS
        + "zones: [{name: %s, primaries: {address: '%s', key: xfr}}]\n"
            .formatted(ZONE, primary.address());
  }

  static void publishChange(TestServer primary, Dig secondary) {
    primary.write("zone", TestServer.zone(2, "www A 192.0.2.2"));
    primary.must("reload");
    secondary.awaitSerial(ZONE, 2);
    assertThat(secondary.answers("www." + ZONE, "A")).containsExactly("192.0.2.2");
  }

  /** Patient enough for a first start, which makes the cache. */
  static void awaitListening(Running server) throws IOException {
    await()
        .atMost(Duration.ofMinutes(3))
        .until(() -> !server.process().isAlive() || server.err().contains("listens on"));
    assertThat(server.err()).contains("listens on");
  }

  /** Stops a server that must have had no complaint from Java, and returns its log. */
  static String stop(Running server) throws IOException {
    server.signal("TERM");
    TestServer.Output output = server.end();
    assertThat(output.exitCode()).as(output.err()).isZero();
    assertThat(output.out()).isEmpty();
    assertThat(output.err())
        .doesNotContain("WARNING", "[warning]", "[error]", "without a start-up cache");
    return output.err();
  }

  /** Runs a program that must succeed, and returns what it printed. */
  static String must(Path in, String program, String... arguments) {
    Tools.Result result = Tools.run(in, program, arguments);
    assertThat(result.exitCode()).as(result.output()).isZero();
    return result.output();
  }
}
