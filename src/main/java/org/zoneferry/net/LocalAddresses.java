package org.zoneferry.net;

import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;

/** Turns the configured listen addresses into the ones to bind. */
final class LocalAddresses {
  private LocalAddresses() {}

  /** {@code [::]} takes IPv4 too, so of the two wildcards on a port only one can be bound. */
  static List<InetSocketAddress> withoutOverlap(List<InetSocketAddress> addresses) {
    List<InetSocketAddress> kept = new ArrayList<>(addresses);
    for (InetSocketAddress address : addresses) {
      InetSocketAddress ipv4Wildcard = new InetSocketAddress("0.0.0.0", address.getPort());
      if (address.getAddress() instanceof Inet6Address
          && address.getAddress().isAnyLocalAddress()
          && addresses.contains(ipv4Wildcard)) {
        kept.remove(
            local().stream().anyMatch(Inet6Address.class::isInstance) ? ipv4Wildcard : address);
      }
    }
    return kept;
  }

  /**
   * A reply must leave from the address its query came to, which Netty cannot arrange on a wildcard
   * socket. So each local address gets a socket, and the wildcard catches only those added later.
   */
  static List<InetSocketAddress> expand(InetSocketAddress address) {
    List<InetSocketAddress> sockets = new ArrayList<>(List.of(address));
    if (address.getAddress().isAnyLocalAddress()) {
      local().stream()
          .filter(
              local ->
                  local instanceof Inet4Address || address.getAddress() instanceof Inet6Address)
          .forEach(local -> sockets.add(new InetSocketAddress(local, address.getPort())));
    }
    return sockets;
  }

  private static List<InetAddress> local() {
    try {
      return NetworkInterface.networkInterfaces()
          .flatMap(NetworkInterface::inetAddresses)
          .filter(address -> !address.isLinkLocalAddress())
          .distinct()
          .toList();
    } catch (SocketException noInterfaces) {
      return List.of();
    }
  }
}
