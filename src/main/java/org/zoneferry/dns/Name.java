package org.zoneferry.dns;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An absolute domain name. It keeps its letter case, and compares without it. */
public final class Name implements Comparable<Name> {
  public static final int MAX_LENGTH = 255;
  public static final int MAX_LABEL_LENGTH = 63;
  public static final Name ROOT = new Name(new byte[] {0});

  private final byte[] wire;

  private Name(byte[] wire) {
    this.wire = wire;
  }

  /** Copies an uncompressed name that is known to be well formed. */
  public static Name copyOf(byte[] bytes, int at) {
    return new Name(Arrays.copyOfRange(bytes, at, at + WireNames.length(bytes, at)));
  }

  /**
   * Parses presentation format (RFC 1035 section 5.1). The final dot is optional.
   *
   * @throws IllegalArgumentException with the cause, if the text is not a name
   */
  public static Name parse(String text) {
    return text.equals(".") ? ROOT : new Name(NameText.parse(text));
  }

  /** The uncompressed wire form. It is shared for speed: callers must not change it. */
  public byte[] wire() {
    return wire;
  }

  public int length() {
    return wire.length;
  }

  public int labelCount() {
    return WireNames.labelCount(wire, 0);
  }

  public boolean isRoot() {
    return wire.length == 1;
  }

  public boolean isWildcard() {
    return WireNames.isWildcard(wire, 0);
  }

  /** Whether this is {@code ancestor} or lies below it. */
  public boolean isWithin(Name ancestor) {
    return WireNames.isWithin(wire, 0, wire.length, ancestor);
  }

  /** The octets of the leftmost label. */
  public byte[] firstLabel() {
    return Arrays.copyOfRange(wire, 1, 1 + wire[0]);
  }

  public Name parent() {
    if (isRoot()) {
      throw new IllegalStateException("the root has no parent");
    }
    return copyOf(wire, wire[0] + 1);
  }

  public Name child(String label) {
    return child(label.getBytes(US_ASCII));
  }

  /** The name one label below this one; an {@link IllegalArgumentException} if it is too long. */
  public Name child(byte[] label) {
    int length = 1 + label.length + wire.length;
    if (label.length == 0 || label.length > MAX_LABEL_LENGTH || length > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "no room for a label of " + label.length + " octets below " + this);
    }
    return new Name(
        ByteBuffer.allocate(length).put((byte) label.length).put(label).put(wire).array());
  }

  public Name toLowerCase() {
    byte[] lower = wire.clone();
    WireNames.toLowerCase(lower, 0, lower.length);
    return Arrays.equals(lower, wire) ? this : new Name(lower);
  }

  /** Whether this equals a name that lies inside a larger array. */
  public boolean matches(byte[] bytes, int at, int length) {
    return length == wire.length && WireNames.equal(wire, 0, bytes, at, length);
  }

  /** Canonical order (RFC 4034 section 6.1). */
  @Override
  public int compareTo(Name other) {
    return WireNames.compare(wire, 0, other.wire, 0);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Name name && matches(name.wire, 0, name.wire.length);
  }

  @Override
  public int hashCode() {
    return WireNames.hash(wire, 0, wire.length);
  }

  /** Presentation format: printable ASCII, with the final dot. */
  @Override
  public String toString() {
    return NameText.format(wire);
  }
}
