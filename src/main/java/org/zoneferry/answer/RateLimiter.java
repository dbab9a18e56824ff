package org.zoneferry.answer;

import java.util.concurrent.atomic.AtomicLongArray;
import org.zoneferry.dns.AddressBuffer;
import org.zoneferry.dns.Entropy;

/**
 * Limits how often one network gets the same response over UDP, so that forged queries cannot aim
 * the server at a victim. Its table has a fixed size; flows that collide start each other afresh.
 */
public final class RateLimiter {
  private static final int SLOTS = 1 << 18;
  private static final int COUNT_BITS = 24;
  private static final long MAX_COUNT = (1L << COUNT_BITS) - 1;

  private final int responsesPerSecond;
  private final int slip;
  private final long seed = Entropy.nextLong();

  /** Each slot holds a tag of its flow and second, above the count of responses. */
  private final AtomicLongArray slots = new AtomicLongArray(SLOTS);

  enum Verdict {
    SEND,
    /** Send a short response that brings a real client back over TCP or with a cookie. */
    SLIP,
    DROP
  }

  public RateLimiter(int responsesPerSecond, int slip) {
    this.responsesPerSecond = responsesPerSecond;
    this.slip = slip;
  }

  /** For a protocol that has no short response to slip. */
  public boolean allows(AddressBuffer client, int subject, long second) {
    return admit(client, subject, second) == Verdict.SEND;
  }

  /** Counts one response; {@code subject} is a hash of what it says. */
  Verdict admit(AddressBuffer client, int subject, long second) {
    long flow = scramble(scramble(network(client) ^ seed) + subject);
    int slot = (int) flow & (SLOTS - 1);
    long tag = scramble(flow + second) & ~MAX_COUNT;
    long old;
    long count;
    do {
      old = slots.get(slot);
      count = (old & ~MAX_COUNT) == tag ? Math.min(MAX_COUNT, (old & MAX_COUNT) + 1) : 1;
    } while (!slots.compareAndSet(slot, old, tag | count));
    if (count <= responsesPerSecond) {
      return Verdict.SEND;
    }
    return slip > 0 && (count - responsesPerSecond) % slip == 0 ? Verdict.SLIP : Verdict.DROP;
  }

  /** The client's /24 or /56. The sign keeps the families apart. */
  private static long network(AddressBuffer client) {
    return client.isIpv4() ? ~(client.low() >>> Byte.SIZE) : client.high() >>> Byte.SIZE;
  }

  private static long scramble(long value) {
    long mixed = (value ^ (value >>> 32)) * 0x9e3779b97f4a7c15L;
    return mixed ^ (mixed >>> 29);
  }
}
