package org.zoneferry.answer;

import java.net.InetAddress;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import org.zoneferry.dns.AddressBuffer;
import org.zoneferry.dns.Entropy;

/**
 * Finds the addresses that ask most, in fixed memory. An address can live in any of a few rows. A
 * newcomer takes the lightest of them and inherits its weight, so a crowd of rare addresses wears
 * out its own rows before it displaces a busy one. One thread counts, and any may read.
 */
final class BusiestClients {
  private static final int GROUP_BITS = 7;
  private static final int ROWS_IN_GROUP = 4;

  // The cells of a row.
  private static final int HIGH = 0;
  private static final int LOW = 1;
  private static final int WEIGHT = 2;
  private static final int INHERITED = 3;
  private static final int ROW = 4;

  private static final int GROUP = ROWS_IN_GROUP * ROW;
  private static final long HIGH_KEY = Entropy.nextLong() | 1;
  private static final long LOW_KEY = Entropy.nextLong() | 1;

  private final AtomicLongArray cells = new AtomicLongArray(GROUP << GROUP_BITS);

  void count(AddressBuffer client) {
    long high = client.high();
    long low = client.low();
    int first = (int) ((high * HIGH_KEY + low * LOW_KEY) >>> (Long.SIZE - GROUP_BITS)) * GROUP;
    int lightest = first;
    for (int row = first; row < first + GROUP; row += ROW) {
      long weight = cells.getPlain(row + WEIGHT);
      if (cells.getPlain(row + LOW) == low && cells.getPlain(row + HIGH) == high) {
        cells.setOpaque(row + WEIGHT, weight + 1);
        return;
      }
      lightest = weight < cells.getPlain(lightest + WEIGHT) ? row : lightest;
    }
    long weight = cells.getPlain(lightest + WEIGHT);
    cells.setRelease(lightest + INHERITED, weight);
    cells.setRelease(lightest + HIGH, high);
    cells.setRelease(lightest + LOW, low);
    cells.setRelease(lightest + WEIGHT, weight + 1);
  }

  void clear() {
    for (int cell = 0; cell < cells.length(); cell++) {
      cells.setOpaque(cell, 0);
    }
  }

  /** Adds what each address has asked since it took its row, which is never more than the truth. */
  void addTo(Map<InetAddress, Long> totals) {
    AddressBuffer client = new AddressBuffer();
    for (int row = 0; row < cells.length(); row += ROW) {
      // In this order, a row that changes hands meanwhile comes out as empty.
      long weight = cells.get(row + WEIGHT);
      client.set(cells.get(row + HIGH), cells.get(row + LOW), 0);
      long own = weight - cells.get(row + INHERITED);
      if (own > 0) {
        totals.merge(client.toInetAddress(), own, Long::sum);
      }
    }
  }
}
