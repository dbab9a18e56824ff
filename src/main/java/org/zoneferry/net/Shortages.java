package org.zoneferry.net;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.zoneferry.transfer.LocalFaultException;
import org.zoneferry.transfer.PeerException;

/** Recognises the failures of a call to a peer that come from something running out here. */
final class Shortages {
  /** The system's words depend on its language, so the error's number on Linux counts too. */
  private record Kind(Pattern signs, String explanation) {
    Kind(String words, String numbers, String explanation) {
      this(Pattern.compile(words + "|error\\(-(" + numbers + ")\\)"), explanation);
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              "Too many open files",
              "23|24",
              "this server has no file descriptor left: raise the open-file limit (ulimit -n, or LimitNOFILE under systemd)"),
          new Kind(
              "OutOf\\w*MemoryError|Cannot allocate memory|No buffer space",
              "12|105",
              "this server has no memory left for a connection: give it more, or lower limits.transfers-in"),
          new Kind(
              "Cannot assign requested address|Address already in use",
              "98|99",
              "this server has no address and port to send from: check source, and this host's range of ports"));

  private Shortages() {}

  /** The fault to report: a shortage, if there is one behind the failure, or else the peer's. */
  static Exception orElse(Throwable failure, PeerException ofPeer) {
    LocalFaultException shortage = behind(failure);
    return shortage != null ? shortage : ofPeer;
  }

  static @Nullable LocalFaultException behind(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      for (Kind kind : KINDS) {
        if (kind.signs.matcher(cause.toString()).find()) {
          return new LocalFaultException(kind.explanation);
        }
      }
    }
    return null;
  }
}
