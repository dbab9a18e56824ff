package org.zoneferry.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import io.netty.util.internal.logging.InternalLoggerFactory;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.host.Daemons;
import org.zoneferry.net.Transports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class FatalFaultsTest extends ServerTest {
  /** A server in which something goes wrong once a line arrives on its standard input. */
  static final class Sabotaged {
    public static void main(String[] arguments) {
      new Thread(Sabotaged::strike).start();
      Main.main(arguments);
    }

    private static void strike() {
      try {
        System.in.read();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      Runnable error =
          () -> {
            throw new OutOfMemoryError("planted");
          };
      Runnable exception =
          () -> {
            throw new IllegalStateException("planted");
          };
      switch (System.getProperty("victim")) {
        case "loop" -> Transports.newGroup("loop", 1).schedule(error, 0, TimeUnit.SECONDS);
        case "pool" -> Daemons.pool("pool", 1).execute(error);
        case "vital" -> Daemons.vital("vital").newThread(exception).start();
        case "library" -> new Thread(error, "library").start();
        default -> {
          for (int i = 0; i < 300; i++) {
            InternalLoggerFactory.getInstance("io.netty.handler").warn("stalled client {}", i);
          }
          Daemons.pool("pool", 1).execute(exception);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"loop", "pool", "vital", "library"})
  void theServerSaysWhyAndExits(String victim) throws Exception {
    TestServer server = sabotage(victim);
    assertThat(server.process().onExit().get(30, TimeUnit.SECONDS).exitValue()).isOne();
    assertThat(server.log()).contains("cannot go on, because its thread " + victim, "planted");
  }

  @Test
  void aFailedTaskIsNotFatalAndALibrarysWarningsAreLimited() throws IOException {
    TestServer server = sabotage("none");
    eventually(() -> assertThat(server.log()).contains("a task of the thread pool failed"));
    assertThat(server.log().lines())
        .filteredOn(line -> line.contains("stalled client"))
        .hasSizeBetween(1, 40);
    assertThat(server.get("/healthz").statusCode()).isEqualTo(200);
  }

  private TestServer sabotage(String victim) throws IOException {
    TestServer server = server("server").configure("");
    server.spawnUnder(List.of(), Sabotaged.class, "-Dvictim=" + victim);
    try (OutputStream signal = server.process().getOutputStream()) {
      signal.write('\n');
    }
    return server;
  }
}
