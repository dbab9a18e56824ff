package org.zoneferry.endurance;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.zoneferry.testing.Dig;

/** Keeps asking a server for its zones' serials, and remembers the highest that it was told. */
final class QueryLoad implements AutoCloseable {
  private static final long PAUSE = Duration.ofMillis(1).toNanos();

  private final Map<RollingZone, Long> highest = new ConcurrentHashMap<>();
  private final AtomicLong answers = new AtomicLong();
  private final CompletableFuture<Void> running;
  private volatile boolean closed;

  QueryLoad(Dig dig, List<RollingZone> zones, BiConsumer<RollingZone, Long> answered) {
    running =
        CompletableFuture.runAsync(
            () -> {
              while (!closed) {
                for (RollingZone zone : zones) {
                  Long serial =
                      dig.serial(zone.name(), 250); // the server may just have been killed
                  if (serial != null) {
                    answers.incrementAndGet();
                    assertThat(serial)
                        .as("the serial of " + zone.name())
                        .isEqualTo(highest.merge(zone, serial, Math::max));
                    answered.accept(zone, serial);
                  }
                }
                LockSupport.parkNanos(PAUSE);
              }
            },
            task -> new Thread(task, "load").start());
  }

  long answers() {
    return answers.get();
  }

  /** Fails if a serial ever went back. */
  @Override
  public void close() {
    closed = true;
    running.join();
  }
}
