package org.zoneferry.answer;

import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.WireNames;

/** The names that aliases have led one lookup to, end to end in a reusable array. */
final class AliasTrail {
  private byte[] bytes = new byte[2 * Name.MAX_LENGTH];
  private int lastAt;
  private int end;
  private int size;

  void clear() {
    end = 0;
    size = 0;
  }

  /** Adds the name made of some labels, perhaps none, and the name that follows them. */
  void add(byte[] labels, int labelsAt, int labelsLength, byte[] rest, int restAt, int restLength) {
    lastAt = end;
    end += labelsLength + restLength;
    if (end > bytes.length) {
      bytes = Octets.ensure(bytes, end);
    }
    System.arraycopy(labels, labelsAt, bytes, lastAt, labelsLength);
    System.arraycopy(rest, restAt, bytes, lastAt + labelsLength, restLength);
    size++;
  }

  int size() {
    return size;
  }

  byte[] bytes() {
    return bytes;
  }

  int lastAt() {
    return lastAt;
  }

  int lastLength() {
    return end - lastAt;
  }

  /** Whether the last name came before, or is the one that the trail started from. */
  boolean loops(byte[] start, int startAt, int startLength) {
    for (int at = 0; at < lastAt; at += WireNames.length(bytes, at)) {
      if (lastIs(bytes, at, WireNames.length(bytes, at))) {
        return true;
      }
    }
    return lastIs(start, startAt, startLength);
  }

  private boolean lastIs(byte[] name, int at, int length) {
    return length == lastLength() && WireNames.equal(bytes, lastAt, name, at, length);
  }
}
