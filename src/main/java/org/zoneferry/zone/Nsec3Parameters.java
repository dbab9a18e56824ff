package org.zoneferry.zone;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;

/** What identifies one NSEC3 chain (RFC 5155 section 4). The hash is always SHA-1. */
public record Nsec3Parameters(int iterations, byte[] salt) {
  private static final int SHA1 = 1;
  private static final int HASH_LENGTH = 20;
  private static final int ITERATIONS = 2;
  private static final int SALT_LENGTH = 4;
  private static final byte[] BASE32HEX = "0123456789abcdefghijklmnopqrstuv".getBytes(US_ASCII);

  /** The length of a hashed owner's first label. */
  public static final int LABEL_LENGTH = 32;

  /** The chain that the first usable NSEC3PARAM record names (section 7.3). */
  static @Nullable Nsec3Parameters inUse(Node apex) {
    byte[] page = apex.page();
    for (int record = apex.find(Type.NSEC3PARAM);
        record != Node.NONE;
        record = apex.nextOfType(record)) {
      int at = apex.rdataAt(record);
      if (page[at] == SHA1
          && page[at + 1] == 0
          && apex.nameLength() + LABEL_LENGTH < Name.MAX_LENGTH) {
        return new Nsec3Parameters(
            Octets.u16(page, at + ITERATIONS),
            Arrays.copyOfRange(page, at + SALT_LENGTH + 1, apex.next(record)));
      }
    }
    return null;
  }

  public static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-1");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-1", e);
    }
  }

  /** By content, and spelt out, since a record's own would compare the salt by identity. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Nsec3Parameters that
        && iterations == that.iterations
        && Arrays.equals(salt, that.salt);
  }

  @Override
  public int hashCode() {
    return 31 * iterations + Arrays.hashCode(salt);
  }

  /** Whether a node holds a NSEC3 record of this chain. */
  public boolean includes(Node node) {
    NodeCursor cursor = new NodeCursor();
    cursor.moveTo(node);
    return includes(cursor);
  }

  boolean includes(NodeCursor node) {
    byte[] page = node.page();
    for (int record = node.find(Type.NSEC3);
        record != Node.NONE;
        record = node.nextOfType(record)) {
      int at = node.rdataAt(record);
      int saltAt = at + SALT_LENGTH + 1;
      if (page[at] == SHA1
          && Octets.u16(page, at + ITERATIONS) == iterations
          && Arrays.equals(
              salt, 0, salt.length, page, saltAt, saltAt + Octets.u8(page, at + SALT_LENGTH))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Writes the hashed owner of a name (section 5) to the start of {@code out}, which has room for
   * any name, and returns its length.
   */
  public int hashOwner(
      MessageDigest sha1, byte[] name, int at, int length, Name origin, byte[] out) {
    System.arraycopy(name, at, out, 0, length);
    WireNames.toLowerCase(out, 0, length);
    for (int round = 0; round <= iterations; round++) {
      sha1.update(out, 0, round == 0 ? length : HASH_LENGTH);
      sha1.update(salt);
      try {
        sha1.digest(out, 0, HASH_LENGTH);
      } catch (DigestException e) {
        throw new IllegalArgumentException("the digest is not SHA-1", e);
      }
    }
    // Five octets make eight digits. Going from the last group, none overwrites one to come.
    for (int group = HASH_LENGTH / 5 - 1; group >= 0; group--) {
      long bits = Octets.u32(out, 5 * group) << Byte.SIZE | Octets.u8(out, 5 * group + 4);
      for (int digit = 8; digit > 0; digit--, bits >>>= 5) {
        out[8 * group + digit] = BASE32HEX[(int) bits & 31];
      }
    }
    out[0] = LABEL_LENGTH;
    System.arraycopy(origin.wire(), 0, out, 1 + LABEL_LENGTH, origin.length());
    return 1 + LABEL_LENGTH + origin.length();
  }
}
