package org.zoneferry.store;

import java.time.Instant;

/** A completed incoming transfer. */
public record TransferSummary(
    boolean incremental, String from, Instant at, int records, long octets, long millis) {
  public String type() {
    return incremental ? "IXFR" : "AXFR";
  }
}
