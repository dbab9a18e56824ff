package org.zoneferry.dns;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;

/** A TSIG record (RFC 8945 section 4.2). Times are seconds since 1970. */
record TsigRecord(
    Name keyName,
    Name algorithm,
    long timeSigned,
    int fudge,
    byte[] mac,
    int originalId,
    int error,
    byte[] other) {

  static final int TIME_LENGTH = 6;
  private static final int FIXED_RDATA_LENGTH = 16;

  static TsigRecord of(Message message) throws WireFormatException {
    WireReader reader = new WireReader(message.bytes(), message.tsigAt(), message.length());
    Name keyName = reader.name();
    reader.skip(2);
    if (reader.u16() != DnsClass.ANY || reader.i32() != 0) {
      throw new WireFormatException("the TSIG record has the wrong class or TTL");
    }
    reader.skip(2);
    TsigRecord record =
        new TsigRecord(
            keyName,
            reader.name(),
            readTime(reader),
            reader.u16(),
            reader.octets(reader.u16()),
            reader.u16(),
            reader.u16(),
            reader.octets(reader.u16()));
    if (reader.hasMore()) {
      throw new WireFormatException("the TSIG record is too long");
    }
    return record;
  }

  static long readTime(WireReader reader) throws WireFormatException {
    return (long) reader.u16() << Integer.SIZE | Integer.toUnsignedLong(reader.i32());
  }

  static ByteBuffer putTime(ByteBuffer out, long time) {
    return out.putShort((short) (time >> Integer.SIZE)).putInt((int) time);
  }

  /** The length on the wire, but for the MAC and the other data. */
  static int baseLength(Name keyName, Name algorithm) {
    return keyName.length() + ResourceRecord.FIXED_LENGTH + algorithm.length() + FIXED_RDATA_LENGTH;
  }

  /** Starts a digest with the MAC that went before it (section 4.3.1). */
  static void digestPriorMac(Mac digest, byte[] prior) {
    digest.update((byte) (prior.length >> Byte.SIZE));
    digest.update((byte) prior.length);
    digest.update(prior);
  }

  boolean isBy(TsigKey key) {
    return keyName.equals(key.name()) && algorithm.equals(key.algorithm().wireName());
  }

  boolean isTimely(long now) {
    return Math.abs(now - timeSigned) <= fudge;
  }

  /** Whether the MAC's length is one that section 5.2.2.1 allows at all. */
  boolean hasLegalMacLength(TsigKey key) {
    int full = key.algorithm().macLength();
    return mac.length <= full && mac.length >= Math.max(10, full / 2);
  }

  /** Finishes a digest over the message that this record ends, and compares in constant time. */
  boolean authenticates(Message message, Mac digest, boolean timersOnly) {
    byte[] header = Arrays.copyOf(message.bytes(), Header.LENGTH);
    Octets.put16(header, 0, originalId);
    Octets.put16(header, Section.ADDITIONAL.countAt, message.count(Section.ADDITIONAL) - 1);
    digest.update(header);
    digest.update(message.bytes(), Header.LENGTH, message.tsigAt() - Header.LENGTH);
    return MessageDigest.isEqual(Arrays.copyOf(finishDigest(digest, timersOnly), mac.length), mac);
  }

  /** Sections 4.3.3 and 5.3.1. */
  byte[] finishDigest(Mac digest, boolean timersOnly) {
    ByteBuffer out = ByteBuffer.allocate(baseLength(keyName, algorithm) + other.length);
    if (!timersOnly) {
      out.put(keyName.toLowerCase().wire())
          .putShort((short) DnsClass.ANY)
          .putInt(0)
          .put(algorithm.toLowerCase().wire());
    }
    putTime(out, timeSigned).putShort((short) fudge);
    if (!timersOnly) {
      out.putShort((short) error).putShort((short) other.length).put(other);
    }
    digest.update(out.flip());
    return digest.doFinal();
  }

  TsigRecord withMac(byte[] newMac) {
    return new TsigRecord(keyName, algorithm, timeSigned, fudge, newMac, originalId, error, other);
  }

  byte[] toWire() {
    ByteBuffer out =
        ByteBuffer.allocate(baseLength(keyName, algorithm) + mac.length + other.length);
    out.put(keyName.wire()).putShort((short) Type.TSIG).putShort((short) DnsClass.ANY).putInt(0);
    out.putShort((short) (out.remaining() - 2)).put(algorithm.wire());
    putTime(out, timeSigned).putShort((short) fudge).putShort((short) mac.length).put(mac);
    return out.putShort((short) originalId)
        .putShort((short) error)
        .putShort((short) other.length)
        .put(other)
        .array();
  }
}
