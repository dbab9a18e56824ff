package org.zoneferry.admin;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.zoneferry.answer.QueryCounts;
import org.zoneferry.answer.Transport;
import org.zoneferry.dns.Rcode;

/** The requests of the last quarter of an hour, in short intervals. */
final class RecentRates {
  static final Duration INTERVAL = Duration.ofSeconds(5);

  private static final int INTERVALS = 180;
  private static final int INTERVALS_PER_CLIENT_PERIOD = 60;

  private final QueryCounts counts;
  private final LongSupplier nanoTime;
  private final Deque<Interval> past = new ArrayDeque<>();

  /** The time and the totals at the last tick. */
  private Interval mark;

  private long ticks;

  /** {@code errors} are the responses other than NOERROR and NXDOMAIN. */
  record Interval(long millis, long requests, long errors) {
    Interval since(Interval earlier) {
      return new Interval(
          millis - earlier.millis, requests - earlier.requests, errors - earlier.errors);
    }
  }

  RecentRates(QueryCounts counts, LongSupplier nanoTime) {
    this.counts = counts;
    this.nanoTime = nanoTime;
    mark = totals();
  }

  /** Call it after each {@link #INTERVAL}. It also keeps the list of busiest clients recent. */
  synchronized void tick() {
    Interval now = totals();
    past.add(now.since(mark));
    mark = now;
    if (past.size() > INTERVALS) {
      past.remove();
    }
    if (++ticks % INTERVALS_PER_CLIENT_PERIOD == 0) {
      counts.ageClients();
    }
  }

  /** Oldest first. The last is still going on. */
  synchronized List<Interval> intervals() {
    List<Interval> all = new ArrayList<>(past);
    all.add(totals().since(mark));
    return all;
  }

  private Interval totals() {
    long requests = 0;
    long errors = 0;
    for (Transport transport : Transport.values()) {
      requests += counts.requests(transport);
      for (int rcode : QueryCounts.RCODES) {
        if (rcode != Rcode.NOERROR && rcode != Rcode.NXDOMAIN) {
          errors += counts.answered(transport, rcode);
        }
      }
    }
    return new Interval(TimeUnit.NANOSECONDS.toMillis(nanoTime.getAsLong()), requests, errors);
  }
}
