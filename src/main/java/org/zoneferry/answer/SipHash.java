package org.zoneferry.answer;

import org.zoneferry.dns.Octets;

/** A key for SipHash-2-4, which RFC 9018 prescribes for server cookies. */
record SipHash(long k0, long k1) {
  static SipHash withKey(byte[] key) {
    return new SipHash(
        Long.reverseBytes(Octets.i64(key, 0)), Long.reverseBytes(Octets.i64(key, Long.BYTES)));
  }

  /**
   * Hashes up to 32 octets. They and the result are big-endian words, as on the wire, and what lies
   * past {@code length} is zero.
   */
  long hash(long first, long second, long third, long fourth, int length) {
    long v0 = k0 ^ 0x736f6d6570736575L;
    long v1 = k1 ^ 0x646f72616e646f6dL;
    long v2 = k0 ^ 0x6c7967656e657261L;
    long v3 = k1 ^ 0x7465646279746573L;
    int last = length / Long.BYTES;
    // One step for each word, of which the last bears the length, and one more to finish.
    for (int step = 0; step <= last + 1; step++) {
      long word =
          Long.reverseBytes(
              switch (step) {
                case 0 -> first;
                case 1 -> second;
                case 2 -> third;
                case 3 -> fourth;
                default -> 0L;
              });
      word |= step == last ? (long) length << 56 : 0;
      v3 ^= word;
      v2 ^= step > last ? 0xff : 0;
      for (int rounds = step > last ? 4 : 2; rounds > 0; rounds--) {
        v0 += v1;
        v2 += v3;
        v1 = Long.rotateLeft(v1, 13) ^ v0;
        v3 = Long.rotateLeft(v3, 16) ^ v2;
        v0 = Long.rotateLeft(v0, 32) + v3;
        v2 += v1;
        v1 = Long.rotateLeft(v1, 17) ^ v2;
        v3 = Long.rotateLeft(v3, 21) ^ v0;
        v2 = Long.rotateLeft(v2, 32);
      }
      v0 ^= word;
    }
    return Long.reverseBytes(v0 ^ v1 ^ v2 ^ v3);
  }

  @Override
  public String toString() {
    return "a secret key";
  }
}
