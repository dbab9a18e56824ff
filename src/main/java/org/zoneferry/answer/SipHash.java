package org.zoneferry.answer;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** SipHash-2-4, which RFC 9018 prescribes for server cookies. */
final class SipHash {
  private long v0;
  private long v1;
  private long v2;
  private long v3;

  private SipHash(long k0, long k1) {
    v0 = k0 ^ 0x736f6d6570736575L;
    v1 = k1 ^ 0x646f72616e646f6dL;
    v2 = k0 ^ 0x6c7967656e657261L;
    v3 = k1 ^ 0x7465646279746573L;
  }

  /** The eight octets that a key of sixteen gives for {@code data}. */
  static byte[] hash(byte[] key, byte[] data) {
    ByteBuffer keyWords = littleEndian(key);
    SipHash state = new SipHash(keyWords.getLong(), keyWords.getLong());
    byte[] padded = Arrays.copyOf(data, (data.length / Long.BYTES + 1) * Long.BYTES);
    padded[padded.length - 1] = (byte) data.length;
    for (ByteBuffer words = littleEndian(padded); words.hasRemaining(); ) {
      long word = words.getLong();
      state.v3 ^= word;
      state.rounds(2);
      state.v0 ^= word;
    }
    state.v2 ^= 0xff;
    state.rounds(4);
    return littleEndian(new byte[Long.BYTES])
        .putLong(state.v0 ^ state.v1 ^ state.v2 ^ state.v3)
        .array();
  }

  private void rounds(int count) {
    for (int i = 0; i < count; i++) {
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
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
