package org.zoneferry.resolver.iterate;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.InetSocketAddress;
import java.time.Duration;

/**
 * How fast each server has been. It is forgotten in time, so that a slow one gets another chance.
 */
public final class RoundTrips {
  private static final long UNKNOWN_MILLIS = 250;
  private static final long MIN_PATIENCE_MILLIS = 400;
  private static final long MAX_PATIENCE_MILLIS = 4000;

  private final Cache<InetSocketAddress, Long> millis =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumSize(10_000)
          .expireAfterWrite(Duration.ofMinutes(15))
          .build();

  long expected(InetSocketAddress server) {
    return requireNonNullElse(millis.getIfPresent(server), UNKNOWN_MILLIS);
  }

  Duration patience(InetSocketAddress server) {
    return Duration.ofMillis(
        Math.max(MIN_PATIENCE_MILLIS, Math.min(3 * expected(server), MAX_PATIENCE_MILLIS)));
  }

  void answered(InetSocketAddress server, Duration time) {
    millis.asMap().merge(server, time.toMillis(), (old, latest) -> (3 * old + latest) / 4);
  }

  void failed(InetSocketAddress server) {
    millis.put(server, patience(server).toMillis());
  }
}
