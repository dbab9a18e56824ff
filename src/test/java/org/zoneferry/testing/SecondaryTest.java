package org.zoneferry.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;

/** A base for tests of a secondary of {@link #ZONE} that follows a scripted primary. */
public abstract class SecondaryTest extends ServerTest {
  protected static final String ZONE = "example.test.";
  protected static final String WWW = "www.example.test.";
  protected static final String OLD = "www A 192.0.2.1";
  protected static final String NEW = "www A 192.0.2.2";

  protected ScriptedPrimary primary;
  protected TestServer secondary;

  @BeforeEach
  protected void createServers() {
    primary = stopLater(new ScriptedPrimary());
    secondary = server("secondary");
  }

  /** A configuration with further settings at the top level and in the zone. */
  protected String following(String top, String settings) {
    return """
        %s
        defaults: {min-refresh: 1s, min-retry: 1s, min-expire: 1s}
        zones: [{name: %s, primaries: ["%s"], allow-transfer: [127.0.0.1], %s}]
        """
        .formatted(top, ZONE, primary.address(), settings);
  }

  /** Starts both, and waits until the secondary has serial 1. */
  protected void startAtSerialOne(String top, String settings) throws IOException {
    primary.publish(1, OLD).start();
    secondary.start(following(top, settings)).awaitState(ZONE, "ok");
  }

  protected void startAtSerialOne() throws IOException {
    startAtSerialOne("", "");
  }

  protected void sendNotify() {
    assertThat(secondary.dig.udp(ScriptedPrimary.notification(ZONE)).getRcode()).isZero();
  }

  /** Asserts that a refresh fails for the stated reasons, and that serial 1 is served whole. */
  protected void assertRefreshFails(String... reasons) {
    TestServer.Output refresh = secondary.cli("refresh", ZONE);
    assertThat(refresh.exitCode()).isOne();
    assertThat(refresh.err()).contains(reasons);
    assertThat(secondary.awaitState(ZONE, "stale").path("error").asText()).contains(reasons);
    assertThat(secondary.dig.serial(ZONE)).isOne();
    assertThat(secondary.dig.answers(WWW, "A")).containsExactly("192.0.2.1");
  }

  protected String lastTransfer() {
    return secondary.status(ZONE).at("/last_transfer/type").asText();
  }
}
