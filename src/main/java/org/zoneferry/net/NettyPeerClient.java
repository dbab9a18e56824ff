package org.zoneferry.net;

import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.zoneferry.config.Limits;
import org.zoneferry.config.Peer;
import org.zoneferry.transfer.Exchange;

/** The peer client, on one event loop. */
public final class NettyPeerClient implements PeerClient {
  private final HostResolver resolver;
  private final Connector connector;
  private final ConnectionPool pool;
  private final DatagramClient datagrams;

  /** {@code blocking} runs name look-ups and reads certificates, off the loop. */
  public NettyPeerClient(
      EventLoop loop, Executor blocking, Supplier<Limits> limits, Descriptors descriptors) {
    resolver = new HostResolver(loop, blocking);
    connector = new Connector(loop, blocking, resolver, limits);
    pool = new ConnectionPool(connector, limits, descriptors);
    datagrams = new DatagramClient(loop, resolver);
  }

  @Override
  public <T> Call<T> overTcp(Peer peer, Exchange<T> exchange) {
    return pool.submit(peer, exchange);
  }

  @Override
  public <T> CompletableFuture<T> overUdp(Peer peer, Exchange<T> exchange) {
    return datagrams.send(peer, exchange);
  }

  @Override
  public boolean isAt(Peer peer, InetAddress address) {
    return resolver.lastKnown(peer.host()).contains(address);
  }

  @Override
  public void onMove(Peer peer, InetAddress address, Runnable moved) {
    if (!isAt(peer, address)) {
      resolver
          .lookUpAgain(peer.host())
          .thenRun(
              () -> {
                if (isAt(peer, address)) {
                  moved.run();
                }
              });
    }
  }

  /** Makes new connections read their certificates again. Any thread may call it. */
  public void forgetCertificates() {
    connector.forgetCertificates();
  }
}
