package org.zoneferry.answer;

import org.zoneferry.dns.Header;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Prefetcher;

/**
 * Glances at a batch of requests before they are answered, so that the memory they need is fetched
 * side by side. It only guesses: no answer depends on it.
 */
public final class Lookahead {
  /** From the end of the name: type and class, then an OPT record up to its DO bit. */
  private static final int OPT_TYPE = 5;

  private static final int OPT_FLAGS = 11;

  /** How much of a request it can use. */
  public static final int OCTETS = Header.LENGTH + Name.MAX_LENGTH + OPT_FLAGS + 1;

  private final Prefetcher prefetcher;
  private final byte[] bytes;
  private int used;

  Lookahead(Prefetcher prefetcher, int capacity) {
    this.prefetcher = prefetcher;
    bytes = new byte[capacity * OCTETS];
  }

  /** The caller copies the start of each request into this array, at {@link #nextAt}. */
  public byte[] bytes() {
    return bytes;
  }

  public int nextAt() {
    return used;
  }

  /** Takes the request that was just copied. */
  public void add(int length) {
    int end = used + length;
    int name = used + Header.LENGTH;
    int label = name;
    while (label < end && bytes[label] > 0 && bytes[label] <= Name.MAX_LABEL_LENGTH) {
      label += bytes[label] + 1;
    }
    if (label < end && bytes[label] == 0 && label - name < Name.MAX_LENGTH) {
      int nameEnd = label + 1;
      boolean dnssec =
          nameEnd + OPT_FLAGS < end
              && Octets.u16(bytes, nameEnd + OPT_TYPE) == Type.OPT
              && bytes[nameEnd + OPT_FLAGS] < 0;
      prefetcher.add(bytes, name, nameEnd, dnssec);
      used = nameEnd;
    }
  }

  /** Fetches for all that were added, and starts a new batch. */
  public void fetch() {
    prefetcher.fetch(bytes);
    used = 0;
  }
}
