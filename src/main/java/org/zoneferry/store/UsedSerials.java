package org.zoneferry.store;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;

/**
 * The serials that a zone has had, which outlive its history. A client with a serial that was used
 * twice may have either version, so only the whole zone is safe to send it.
 */
public final class UsedSerials {
  public static final UsedSerials NONE = new UsedSerials(SerialSpans.NONE, SerialSpans.NONE);

  private final SerialSpans used;
  private final SerialSpans reused;

  private UsedSerials(SerialSpans used, SerialSpans reused) {
    this.used = used;
    this.reused = reused;
  }

  /** After a version with this serial. */
  public UsedSerials with(Serial serial) {
    return new UsedSerials(used.with(serial), used.contains(serial) ? reused.with(serial) : reused);
  }

  /** After a secondary was seen with a serial that it did not get from here. */
  public UsedSerials withForeign(Serial serial) {
    return new UsedSerials(used, reused.with(serial));
  }

  /** It may err towards yes, which only costs a larger transfer. */
  public boolean wasReused(Serial serial) {
    return reused.contains(serial);
  }

  boolean isEmpty() {
    return used.spans().isEmpty();
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(used.octets() + reused.octets());
    used.writeTo(out);
    reused.writeTo(out);
    return out.array();
  }

  /** What is absent or unreadable counts as none, and is then taken from the history. */
  static UsedSerials decode(byte @Nullable [] stored) {
    if (stored == null) {
      return NONE;
    }
    ByteBuffer in = ByteBuffer.wrap(stored);
    try {
      return new UsedSerials(SerialSpans.readFrom(in), SerialSpans.readFrom(in));
    } catch (BufferUnderflowException damaged) {
      return NONE;
    }
  }
}
