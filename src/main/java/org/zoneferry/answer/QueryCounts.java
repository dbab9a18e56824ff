package org.zoneferry.answer;

import java.net.InetAddress;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.AddressBuffer;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Type;

/** Counts who asks what, in fixed memory and without contention between workers. */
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

  /** The types from here on share one count. */
  private static final int RARE_TYPES = 270;

  // A tally has a row for each transport, with a cell for each response code and one for requests.
  private static final int ROW = 32;
  private static final int REQUESTS = ROW - 1;
  private static final int TYPES = 3 * ROW;

  private final List<Tally> tallies = new CopyOnWriteArrayList<>();
  private final AtomicLongArray lateAnswers = new AtomicLongArray(TYPES);
  private final LongAdder rateLimited = new LongAdder();
  private final LongAdder tapDrops = new LongAdder();
  private final Map<Name, KeyUse> keyUses = new ConcurrentHashMap<>();
  private final AtomicInteger clientPeriod = new AtomicInteger();

  /** When a TSIG key validly signed a request, and whose. */
  public record KeyUse(Instant time, InetAddress client) {}

  /** One worker's counts. Only that worker writes, so an increment needs no atomic instruction. */
  final class Tally {
    private final AtomicLongArray cells = new AtomicLongArray(TYPES + RARE_TYPES + 1);

    /** For the even and the odd periods. */
    private final BusiestClients[] clients = {new BusiestClients(), new BusiestClients()};

    private volatile int period;

    void asked(Message request, AddressBuffer client, Transport transport) {
      increment(cell(transport, REQUESTS));
      if (request.opcode() == Header.QUERY && request.hasQuestion()) {
        increment(TYPES + Math.min(request.type(), RARE_TYPES));
      }
      int now = clientPeriod.get();
      if (now != period) {
        enter(now);
      }
      clients[now & 1].count(client);
    }

    void answered(Transport transport, int rcode) {
      increment(cell(transport, rcode));
    }

    private void enter(int now) {
      clients[now & 1].clear();
      if (now - period > 1) {
        clients[(now - 1) & 1].clear();
      }
      period = now;
    }

    private void increment(int cell) {
      cells.setOpaque(cell, cells.getPlain(cell) + 1);
    }
  }

  /** Requests of every kind, answered or not, but for those from ignored clients. */
  public long requests(Transport transport) {
    return sum(cell(transport, REQUESTS));
  }

  public long answered(Transport transport, int rcode) {
    return sum(cell(transport, rcode)) + lateAnswers.get(cell(transport, rcode));
  }

  /** The responses that were dropped or slipped. */
  public long rateLimited() {
    return rateLimited.sum();
  }

  /** Where a {@link MessageTap} counts the messages that it had to drop. */
  public LongAdder tapDrops() {
    return tapDrops;
  }

  /** Queries by the mnemonic of their type, or "other". Types that nobody asked for are absent. */
  public Map<String, Long> types() {
    Map<String, Long> types = new LinkedHashMap<>();
    for (int type = 0; type <= RARE_TYPES; type++) {
      long count = sum(TYPES + type);
      if (count > 0) {
        String text = Type.toText(type);
        types.merge(text.startsWith("TYPE") ? "other" : text, count, Long::sum);
      }
    }
    return types;
  }

  /** Lower bounds on the requests of the busier clients, in this period and the one before. */
  public Map<InetAddress, Long> clients() {
    Map<InetAddress, Long> totals = new HashMap<>();
    int now = clientPeriod.get();
    for (Tally tally : tallies) {
      for (int period = now - 1; period <= tally.period && period <= now; period++) {
        tally.clients[period & 1].addTo(totals);
      }
    }
    return totals;
  }

  /** Starts a new period, and so forgets the clients of the one before the last. */
  public void ageClients() {
    clientPeriod.incrementAndGet();
  }

  /** Null if the key has signed no request since the server started. */
  public @Nullable KeyUse lastUse(Name key) {
    return keyUses.get(key);
  }

  void noteKeyUse(Name key, KeyUse use) {
    keyUses.put(key, use);
  }

  /** For an answer that the resolver had to look up, on any thread. */
  void answeredLate(Transport transport, int rcode) {
    lateAnswers.incrementAndGet(cell(transport, rcode));
  }

  void noteRateLimited() {
    rateLimited.increment();
  }

  Tally newTally() {
    Tally tally = new Tally();
    tallies.add(tally);
    return tally;
  }

  private long sum(int cell) {
    long sum = 0;
    for (Tally tally : tallies) {
      sum += tally.cells.get(cell);
    }
    return sum;
  }

  private static int cell(Transport transport, int column) {
    int row =
        switch (transport) {
          case UDP -> 0;
          case TCP -> 1;
          case TLS -> 2;
        };
    return row * ROW + column;
  }
}
