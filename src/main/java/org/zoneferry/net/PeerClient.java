package org.zoneferry.net;

import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.config.Peer;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.PeerException;

/**
 * Carries exchanges to peers. It is called, and completes its futures, on the replication thread. A
 * peer's fault arrives as a {@link PeerException}.
 */
public interface PeerClient {
  /** Queues an exchange over TCP, or over TLS if the peer is so configured. */
  <T> Call<T> overTcp(Peer peer, Exchange<T> exchange);

  /** Sends one datagram and awaits its answer. */
  <T> CompletableFuture<T> overUdp(Peer peer, Exchange<T> exchange);

  /** Whether an address is, as far as is known, one of the peer's. Any thread may ask. */
  boolean isAt(Peer peer, InetAddress address);

  /**
   * Looks up a peer's name again, at a bounded rate, and runs {@code moved} if that brings a new
   * address which is the given one.
   */
  void onMove(Peer peer, InetAddress address, Runnable moved);

  /** An exchange that is waiting or under way. */
  interface Call<T> {
    CompletableFuture<T> result();

    /** Moves it ahead of the routine calls, if it is still waiting. */
    void expedite();

    void cancel();
  }
}
