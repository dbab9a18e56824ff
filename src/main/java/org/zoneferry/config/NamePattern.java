package org.zoneferry.config;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.zoneferry.dns.Name;

/** A name in which {@code *} stands for one label, and {@code **} for any number, even none. */
public record NamePattern(Name pattern) {
  private static final byte[] ONE = {'*'};
  private static final byte[] ANY = {'*', '*'};

  public boolean matches(Name name) {
    List<byte[]> labels = labelsOf(name.toLowerCase());
    // reached.get(n): the pattern so far matches the first n labels.
    BitSet reached = new BitSet();
    reached.set(0);
    for (byte[] wanted : labelsOf(pattern.toLowerCase())) {
      BitSet next = new BitSet();
      for (int n = reached.nextSetBit(0); n >= 0; n = reached.nextSetBit(n + 1)) {
        if (Arrays.equals(wanted, ANY)) {
          next.set(n, labels.size() + 1);
        } else if (n < labels.size()
            && (Arrays.equals(wanted, ONE) || Arrays.equals(wanted, labels.get(n)))) {
          next.set(n + 1);
        }
      }
      reached = next;
    }
    return reached.get(labels.size());
  }

  /** Whether some label has a star among other characters, which would match only itself. */
  boolean hasPartialWildcard() {
    return labelsOf(pattern).stream()
        .filter(label -> !Arrays.equals(label, ONE) && !Arrays.equals(label, ANY))
        .anyMatch(label -> new String(label, US_ASCII).contains("*"));
  }

  @Override
  public String toString() {
    return pattern.toString();
  }

  private static List<byte[]> labelsOf(Name name) {
    List<byte[]> labels = new ArrayList<>();
    for (Name rest = name; !rest.isRoot(); rest = rest.parent()) {
      labels.add(rest.firstLabel());
    }
    return labels;
  }
}
