package org.zoneferry.replication.source;

import java.time.Instant;
import org.zoneferry.config.Peer;

/** What a zone's check is doing. */
public sealed interface Activity extends Progress {
  /** In words for the operator. */
  String describe();

  /** Other zones' checks, or other work on this zone, come first. */
  record Queued() implements Activity {
    @Override
    public String describe() {
      return "a check waits for its turn";
    }
  }

  /** {@code sent} is false while the call waits for its turn at the peer, or for a connection. */
  record Asking(Peer peer, boolean sent) implements Activity {
    @Override
    public String describe() {
      return sent
          ? "asking " + peer + " for its serial"
          : "waiting for its turn, or a connection, at " + peer;
    }
  }

  /**
   * A transfer, or the load of a file.
   *
   * @param type AXFR, IXFR or file
   * @param started in steady time
   * @param complete whether all of it is here, and is being checked and stored
   */
  record Receiving(
      String type, String from, Instant started, long records, long octets, boolean complete)
      implements Activity {
    @Override
    public String describe() {
      String what = type.equals("file") ? "file " + from : type + " from " + from;
      return (complete ? "checking and storing " : "reading ") + what;
    }
  }
}
