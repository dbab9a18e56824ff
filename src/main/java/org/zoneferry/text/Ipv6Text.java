package org.zoneferry.text;

import java.nio.ByteBuffer;

/** The shortest form of an IPv6 address (RFC 5952 section 4). */
public final class Ipv6Text {
  private static final int GROUPS = 8;

  private Ipv6Text() {}

  /** Reads sixteen octets. The first of the longest runs of zero groups is left out. */
  public static void print(ByteBuffer in, StringBuilder out) {
    int[] groups = new int[GROUPS];
    int gapEnd = 0;
    int gapLength = 0;
    int run = 0;
    for (int i = 0; i < GROUPS; i++) {
      groups[i] = in.getChar();
      run = groups[i] == 0 ? run + 1 : 0;
      if (run > Math.max(gapLength, 1)) {
        gapLength = run;
        gapEnd = i + 1;
      }
    }
    for (int i = 0; i < GROUPS; i++) {
      if (i >= gapEnd || i < gapEnd - gapLength) {
        out.append(i == 0 || i == gapEnd ? "" : ":").append(Integer.toHexString(groups[i]));
      } else if (i == gapEnd - 1) {
        out.append("::");
      }
    }
  }
}
