package org.zoneferry.resolver;

import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Refusal;
import org.zoneferry.resolver.cache.Link;

/** The time and the work that one question may take, with all the lookups that it causes. */
final class Budget {
  static final Duration TIME = Duration.ofSeconds(10);
  static final int STEPS = 128;

  private final LongSupplier nanos;
  private final long deadline;
  private final @Nullable List<String> trace;
  private int steps;

  /** {@code trace} gets a line for each query. */
  Budget(@Nullable List<String> trace) {
    this(trace, System::nanoTime);
  }

  Budget(@Nullable List<String> trace, LongSupplier nanos) {
    this.trace = trace;
    this.nanos = nanos;
    deadline = nanos.getAsLong() + TIME.toNanos();
  }

  /** Pays for a query or a lookup, or says why it cannot. */
  @Nullable Link spend() {
    steps++;
    if (!isSpent()) {
      return null;
    }
    return steps > STEPS
        ? Link.failure(
            Refusal.failure("the question takes more than " + STEPS + " queries and lookups"))
        : Link.failure(
            org.xbill.DNS.ExtendedErrorCodeOption.NO_REACHABLE_AUTHORITY,
            "no answer within " + TIME.toSeconds() + " seconds");
  }

  boolean isUntouched() {
    return steps == 0;
  }

  boolean isSpent() {
    return steps > STEPS || deadline - nanos.getAsLong() <= 0;
  }

  Duration atMost(Duration wanted) {
    return Duration.ofNanos(Math.min(wanted.toNanos(), deadline - nanos.getAsLong()));
  }

  void note(Supplier<String> line) {
    if (trace != null) {
      trace.add(line.get());
    }
  }
}
