package org.zoneferry.transfer;

/** What a peer did wrong, and what to try. The message continues a sentence that starts with it. */
public final class PeerException extends Exception {
  private static final long serialVersionUID = 1;

  private enum Kind {
    UNREACHABLE,
    REJECTION,
    OTHER
  }

  private final Kind kind;

  public PeerException(String message) {
    this(message, Kind.OTHER);
  }

  private PeerException(String message, Kind kind) {
    super(message, null, false, false);
    this.kind = kind;
  }

  /** Nothing came from the peer, so another kind of request would fare no better. */
  public static PeerException unreachable(String message) {
    return new PeerException(message, Kind.UNREACHABLE);
  }

  /** The peer answered in good order, with an error code. */
  static PeerException rejection(String message) {
    return new PeerException(message, Kind.REJECTION);
  }

  public boolean isUnreachable() {
    return kind == Kind.UNREACHABLE;
  }

  public boolean isRejection() {
    return kind == Kind.REJECTION;
  }
}
