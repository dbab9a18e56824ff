package org.zoneferry.net.linux;

/**
 * A thread that wakes must wait for the one on its core to use up its turn, a few milliseconds,
 * unless it has asked for shorter turns itself (Linux 6.12, sched_setattr(2)). That needs no
 * privilege, since its share of the processor stays the same.
 */
public final class TimeSlice {
  private static final boolean X86 = "amd64".equals(System.getProperty("os.arch"));
  private static final long SCHED_SETATTR = X86 ? 314 : 274;
  private static final long SCHED_GETATTR = SCHED_SETATTR + 1;
  private static final long THIS_THREAD = 0;
  private static final int SHORTEST_NANOS = 100_000;

  // A struct sched_attr, as ints.
  private static final int INTS = 12;
  private static final int POLICY = 1;
  private static final int RUNTIME = 6;
  private static final int SCHED_OTHER = 0;

  private TimeSlice() {}

  /** Keeps the thread's niceness, and any policy that the operator chose. A refusal is harmless. */
  public static void shorten() {
    int[] attributes = new int[INTS];
    if (Libc.syscall(SCHED_GETATTR, THIS_THREAD, attributes, INTS * Integer.BYTES, 0) == 0
        && attributes[POLICY] == SCHED_OTHER) {
      attributes[RUNTIME] = SHORTEST_NANOS;
      Libc.syscall(SCHED_SETATTR, THIS_THREAD, attributes, 0, 0);
    }
  }
}
