package org.zoneferry.transfer;

import org.zoneferry.dns.Edns;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Rcode;

/** What a peer did wrong, and what to try. The message continues a sentence that starts with it. */
public final class PeerException extends Exception {
  private static final long serialVersionUID = 1;

  private enum Kind {
    UNREACHABLE,
    SILENT,
    SLOW,
    HUNG_UP,
    REJECTION,
    UNSIGNED_REJECTION,
    SIGNATURE,
    OTHER
  }

  private final Kind kind;

  /** The peer's response code, unless it explained itself and so is known to speak EDNS. */
  private final int bareRcode;

  private final boolean lackedEdns;

  public PeerException(String message) {
    this(message, Kind.OTHER);
  }

  private PeerException(String message, Kind kind) {
    this(message, kind, Rcode.NOERROR, false);
  }

  private PeerException(String message, Kind kind, int bareRcode, boolean lackedEdns) {
    super(message, null, false, false);
    this.kind = kind;
    this.bareRcode = bareRcode;
    this.lackedEdns = lackedEdns;
  }

  /** Nothing came from the peer, so another kind of request would fare no better. */
  public static PeerException unreachable(String message) {
    return new PeerException(message, Kind.UNREACHABLE);
  }

  /** The peer took the connection, but let the request time out. */
  public static PeerException silent(String message) {
    return new PeerException(message, Kind.SILENT);
  }

  /** The peer began to answer, but ran out of time. */
  public static PeerException slow(String message) {
    return new PeerException(message, Kind.SLOW);
  }

  /** The peer closed the connection without an answer. */
  public static PeerException hungUp(String message) {
    return new PeerException(message, Kind.HUNG_UP);
  }

  /**
   * An error code; without a signature that it owes, it may be a forgery (RFC 8945 section 5.4).
   */
  static PeerException rejection(String message, boolean authentic, Message response) {
    int bareRcode = response.hasOption(Edns.EXTENDED_ERROR) ? Rcode.NOERROR : response.rcode();
    return new PeerException(
        message,
        authentic ? Kind.REJECTION : Kind.UNSIGNED_REJECTION,
        bareRcode,
        !response.hasEdns());
  }

  static PeerException ofSignature(String message) {
    return new PeerException(message, Kind.SIGNATURE);
  }

  public boolean isUnreachable() {
    return kind == Kind.UNREACHABLE || kind == Kind.SILENT;
  }

  public boolean isTimeout() {
    return kind == Kind.SILENT || kind == Kind.SLOW;
  }

  /** The peer answered in good order, with an error code. */
  public boolean isRejection() {
    return kind == Kind.REJECTION;
  }

  public boolean isOfSignature() {
    return kind == Kind.SIGNATURE;
  }

  /** Whether the peer seems not to know this kind of request. */
  public boolean isUnsupported() {
    return kind == Kind.SILENT || bareRcode == Rcode.NOTIMP;
  }

  /** How a peer that knows no EDNS at all answers a request with it (RFC 6891 section 7). */
  public boolean showsIgnoranceOfEdns() {
    return bareRcode == Rcode.FORMERR && lackedEdns;
  }

  /** Whether some peers fail in this way on EDNS, or on an option. */
  public boolean mayBeOfEdns() {
    return kind == Kind.HUNG_UP
        || bareRcode == Rcode.FORMERR
        || bareRcode == Rcode.SERVFAIL
        || bareRcode == Rcode.NOTIMP
        || bareRcode == Rcode.BADVERS;
  }
}
