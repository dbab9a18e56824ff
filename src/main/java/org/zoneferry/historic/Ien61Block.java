package org.zoneferry.historic;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Octets;

/**
 * A request or a reply of IEN 61: a zero, an identifier, the count of the octets after that count,
 * a checksum over the whole, and items.
 */
public record Ien61Block(int identifier, List<Item> items) {
  public static final int NAME = 1;
  public static final int ADDRESS = 2;
  public static final int ERROR = 3;
  static final int HEAD_LENGTH = 6;

  private static final int LENGTH_END = 4;

  /** A code, and up to 255 octets. */
  public record Item(int code, byte[] data) {
    int length() {
      return 2 + data.length;
    }
  }

  /** Null if it is no block, or a damaged one. */
  public static @Nullable Ien61Block parse(byte[] wire) {
    if (wire.length < HEAD_LENGTH
        || wire[0] != 0
        || Octets.u16(wire, 2) != wire.length - LENGTH_END
        || sum(wire) != 0) {
      return null;
    }
    List<Item> items = new ArrayList<>();
    int at = HEAD_LENGTH;
    while (at + 2 <= wire.length && at + 2 + Octets.u8(wire, at + 1) <= wire.length) {
      int end = at + 2 + Octets.u8(wire, at + 1);
      items.add(new Item(Octets.u8(wire, at), Arrays.copyOfRange(wire, at + 2, end)));
      at = end;
    }
    return at == wire.length ? new Ien61Block(Octets.u8(wire, 1), items) : null;
  }

  public byte[] toWire() {
    ByteBuffer out = ByteBuffer.allocate(HEAD_LENGTH + items.stream().mapToInt(Item::length).sum());
    out.putShort((short) identifier)
        .putShort((short) (out.capacity() - LENGTH_END))
        .putShort((short) 0);
    items.forEach(item -> out.put((byte) item.code).put((byte) item.data.length).put(item.data));
    return out.putShort(LENGTH_END, (short) ~sum(out.array())).array();
  }

  /** In ones' complement arithmetic, as for an IP header. */
  private static int sum(byte[] wire) {
    long sum = 0;
    for (int at = 0; at < wire.length; at++) {
      sum += (long) Octets.u8(wire, at) << (at % 2 == 0 ? Byte.SIZE : 0);
    }
    return (int) (sum % 0xffff);
  }
}
