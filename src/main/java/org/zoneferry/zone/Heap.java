package org.zoneferry.zone;

/** Refuses a zone before it exhausts the heap, so that the other zones keep answering. */
public final class Heap {
  private static final long MIN_RESERVE = 16L << 20;

  private Heap() {}

  /** Throws a {@link ZoneTooLargeException} unless {@code octets} fit and leave a reserve. */
  public static void require(long octets) {
    if (octets < Pages.PAGE_SIZE / 2 || fits(octets)) {
      return;
    }
    System.gc(); // what is in use may be garbage
    if (!fits(octets)) {
      throw exhausted();
    }
  }

  /** The failure to report for a zone that does not fit. */
  public static ZoneTooLargeException exhausted() {
    return new ZoneTooLargeException(
        "the zone does not fit in the Java heap of %d MiB: give the server more, such as JAVA_OPTS=-Xmx%dm"
            .formatted(
                Runtime.getRuntime().maxMemory() >> 20, Runtime.getRuntime().maxMemory() >> 18),
        true);
  }

  private static boolean fits(long octets) {
    Runtime runtime = Runtime.getRuntime();
    long free = runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
    return free - octets >= Math.max(MIN_RESERVE, runtime.maxMemory() / 8);
  }
}
