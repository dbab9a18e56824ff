package org.zoneferry.answer;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLongArray;
import org.zoneferry.dns.Rcode;

/** Counts requests by transport and response code, without contention between workers. */
public final class QueryCounts {
  /** The response codes that the server sends. */
  public static final List<Integer> RCODES =
      List.of(
          Rcode.NOERROR,
          Rcode.FORMERR,
          Rcode.SERVFAIL,
          Rcode.NXDOMAIN,
          Rcode.NOTIMP,
          Rcode.REFUSED,
          Rcode.YXDOMAIN,
          Rcode.NOTAUTH,
          Rcode.BADVERS,
          Rcode.BADCOOKIE);

  private static final int ROW = 32;
  private static final int RATE_LIMITED = 3 * ROW;

  private final List<Tally> tallies = new CopyOnWriteArrayList<>();

  /** One worker's counts. Only that worker writes, so an increment needs no atomic instruction. */
  static final class Tally {
    private final AtomicLongArray cells = new AtomicLongArray(RATE_LIMITED + 1);

    void answered(Transport transport, int rcode) {
      increment(cell(transport, rcode));
    }

    void rateLimited() {
      increment(RATE_LIMITED);
    }

    private void increment(int cell) {
      cells.setOpaque(cell, cells.getPlain(cell) + 1);
    }
  }

  public long answered(Transport transport, int rcode) {
    return sum(cell(transport, rcode));
  }

  /** The responses that were dropped or slipped. */
  public long rateLimited() {
    return sum(RATE_LIMITED);
  }

  Tally newTally() {
    Tally tally = new Tally();
    tallies.add(tally);
    return tally;
  }

  private long sum(int cell) {
    return tallies.stream().mapToLong(tally -> tally.cells.get(cell)).sum();
  }

  private static int cell(Transport transport, int rcode) {
    int row =
        switch (transport) {
          case UDP -> 0;
          case TCP -> 1;
          case TLS -> 2;
        };
    return row * ROW + rcode;
  }
}
