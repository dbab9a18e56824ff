package org.zoneferry.testing;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A base for tests that run servers: it gives each a folder, and stops them all afterwards. */
public abstract class ServerTest {
  @TempDir protected Path folder;

  private final Deque<AutoCloseable> running = new ArrayDeque<>();

  /** A server that is not started yet. */
  protected TestServer server(String name) {
    return stopLater(new TestServer(folder.resolve(name)));
  }

  protected <T extends AutoCloseable> T stopLater(T thing) {
    running.push(thing);
    return thing;
  }

  @AfterEach
  protected void stopAll() throws Exception {
    while (!running.isEmpty()) {
      running.pop().close();
    }
  }
}
