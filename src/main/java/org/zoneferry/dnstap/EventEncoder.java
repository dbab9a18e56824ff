package org.zoneferry.dnstap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.Transport;
import org.zoneferry.dns.AddressBuffer;
import org.zoneferry.dns.Requester;

/**
 * Writes an event as a data frame that holds the {@code Dnstap} message of dnstap.proto. It runs on
 * the query threads, where the objects of generated Protocol Buffers code would bring collections
 * back.
 */
final class EventEncoder {
  // The wire types of Protocol Buffers.
  private static final int VARINT = 0;
  private static final int BYTES = 2;
  private static final int FIXED32 = 5;

  // The fields of Dnstap.
  private static final int IDENTITY = 1;
  private static final int VERSION = 2;
  private static final int MESSAGE = 14;
  private static final int KIND = 15;
  private static final int KIND_MESSAGE = 1;

  // The fields of Message that both directions have.
  private static final int TYPE = 1;
  private static final int SOCKET_FAMILY = 2;
  private static final int SOCKET_PROTOCOL = 3;
  private static final int QUERY_ADDRESS = 4;
  private static final int RESPONSE_ADDRESS = 5;
  private static final int QUERY_PORT = 6;
  private static final int RESPONSE_PORT = 7;

  /** More than all the fields take, besides the server's names and the DNS message. */
  private static final int MAX_OVERHEAD = 128;

  private static final long NANOS = 1_000_000_000;

  /** A type of Message, and the fields for its time and content. */
  enum Direction {
    AUTH_QUERY(1, 8, 9, 10),
    AUTH_RESPONSE(2, 12, 13, 14);

    private final int type;
    private final int seconds;
    private final int nanos;
    private final int content;

    Direction(int type, int seconds, int nanos, int content) {
      this.type = type;
      this.seconds = seconds;
      this.nanos = nanos;
      this.content = content;
    }
  }

  /** The fields that are the same in every event. */
  private final byte[] preamble;

  EventEncoder(@Nullable String identity, String version) {
    ByteBuffer out = ByteBuffer.allocate(1024);
    if (identity != null) {
      putText(out, IDENTITY, identity);
    }
    putText(out, VERSION, version);
    putNumber(out, KIND, KIND_MESSAGE);
    preamble = Arrays.copyOf(out.array(), out.position());
  }

  /** The room that {@link #write} needs for a DNS message of this length. */
  int roomFor(int length) {
    return preamble.length + MAX_OVERHEAD + length;
  }

  void write(
      ByteBuffer out,
      Direction direction,
      long epochNanos,
      Requester requester,
      Transport transport,
      byte[] message,
      int length) {
    AddressBuffer client = requester.address();
    AddressBuffer server = requester.asked();
    boolean ipv4 = client.isIpv4();
    long seconds = epochNanos / NANOS;
    // Ten tags, three small numbers, two addresses with their lengths, and the nanoseconds.
    int fixed = 10 + 3 + 2 * (1 + (ipv4 ? 4 : 16)) + Integer.BYTES;
    int size =
        fixed
            + sizeOf(client.port())
            + sizeOf(server.port())
            + sizeOf(seconds)
            + sizeOf(length)
            + length;

    out.putInt(preamble.length + 1 + sizeOf(size) + size).put(preamble);
    putVarint(putTag(out, MESSAGE, BYTES), size);
    putNumber(out, TYPE, direction.type);
    putNumber(out, SOCKET_FAMILY, ipv4 ? 1 : 2);
    putNumber(out, SOCKET_PROTOCOL, protocolOf(transport));
    putAddress(out, QUERY_ADDRESS, client, ipv4);
    putAddress(out, RESPONSE_ADDRESS, server, ipv4);
    putNumber(out, QUERY_PORT, client.port());
    putNumber(out, RESPONSE_PORT, server.port());
    putNumber(out, direction.seconds, seconds);
    putTag(out, direction.nanos, FIXED32).putInt(Integer.reverseBytes((int) (epochNanos % NANOS)));
    putVarint(putTag(out, direction.content, BYTES), length);
    out.put(message, 0, length);
  }

  private static int protocolOf(Transport transport) {
    return switch (transport) {
      case UDP -> 1;
      case TCP -> 2;
      case TLS -> 3;
    };
  }

  private static void putAddress(ByteBuffer out, int field, AddressBuffer address, boolean ipv4) {
    putTag(out, field, BYTES);
    if (ipv4) {
      out.put((byte) 4).putInt((int) address.low());
    } else {
      out.put((byte) 16).putLong(address.high()).putLong(address.low());
    }
  }

  private static void putText(ByteBuffer out, int field, String text) {
    byte[] octets = text.getBytes(UTF_8);
    putVarint(putTag(out, field, BYTES), octets.length);
    out.put(octets);
  }

  private static void putNumber(ByteBuffer out, int field, long value) {
    putVarint(putTag(out, field, VARINT), value);
  }

  private static ByteBuffer putTag(ByteBuffer out, int field, int wireType) {
    return out.put((byte) (field << 3 | wireType));
  }

  private static void putVarint(ByteBuffer out, long value) {
    long rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      out.put((byte) (rest | 0x80));
    }
    out.put((byte) rest);
  }

  private static int sizeOf(long varint) {
    return (Long.SIZE - Long.numberOfLeadingZeros(varint | 1) + 6) / 7;
  }
}
