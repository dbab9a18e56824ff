package org.zoneferry.net;

import io.netty.channel.Channel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Peer;

/** What decides which socket reaches a peer. Peers that differ only in their key share one. */
record PeerRoute(String host, int port, Peer.@Nullable Tls tls, @Nullable InetAddress source) {
  static PeerRoute to(Peer peer) {
    return new PeerRoute(peer.host(), peer.port(), peer.tls(), peer.source());
  }

  /** The local end for reaching an address: the configured source if it is of that family. */
  @Nullable InetSocketAddress localFor(InetAddress remote) {
    return source == null || source.getClass() != remote.getClass()
        ? null
        : new InetSocketAddress(source, 0);
  }

  static String localAddressOf(Channel channel) {
    return channel.localAddress() instanceof InetSocketAddress local
        ? Addresses.format(local.getAddress())
        : "this server";
  }
}
