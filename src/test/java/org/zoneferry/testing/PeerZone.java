package org.zoneferry.testing;

/**
 * A zone of a {@link PeerServer}. All its peers are on 127.0.0.1.
 *
 * @param primaryPort where a secondary zone comes from; null for a primary zone
 * @param notifyPort who is told of a new version; may be null
 * @param tsig whether transfers and NOTIFY, in and out, need {@link TestServer#KEY}
 */
public record PeerZone(String name, Integer primaryPort, Integer notifyPort, boolean tsig) {
  /** A zone that is read from its {@link #file()}. */
  public static PeerZone primary(String name) {
    return new PeerZone(name, null, null, false);
  }

  public static PeerZone secondary(String name, int primaryPort) {
    return new PeerZone(name, primaryPort, null, false);
  }

  public PeerZone notifying(int port) {
    return new PeerZone(name, primaryPort, port, tsig);
  }

  public PeerZone withTsig() {
    return new PeerZone(name, primaryPort, notifyPort, true);
  }

  public String file() {
    return name + ".zone";
  }

  boolean isPrimary() {
    return primaryPort == null;
  }
}
