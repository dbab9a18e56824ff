package org.zoneferry.net;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Limits;

/** Bounds the open TCP connections, overall and from each client (RFC 7766 section 6.2.2). */
final class ConnectionCounts {
  private final ThrottledLog log = new ThrottledLog(ConnectionCounts.class);
  private final Supplier<Limits> limits;
  private final Descriptors descriptors;
  private final Map<InetAddress, Integer> byClient = new HashMap<>();
  private int total;

  ConnectionCounts(Supplier<Limits> limits, Descriptors descriptors) {
    this.descriptors = descriptors;
    this.limits = limits;
  }

  synchronized boolean admit(InetAddress client) {
    if (total >= limits.get().tcpConnections()) {
      return refuse(client, "limits.tcp-connections");
    }
    if (total >= descriptors.clients()) {
      return refuse(client, "the clients' share of the open-file limit");
    }
    if (byClient.getOrDefault(client, 0) >= limits.get().tcpConnectionsPerClient()) {
      return refuse(client, "limits.tcp-connections-per-client");
    }
    total++;
    byClient.merge(client, 1, Integer::sum);
    return true;
  }

  synchronized void release(InetAddress client) {
    total--;
    byClient.computeIfPresent(client, (same, count) -> count == 1 ? null : count - 1);
  }

  synchronized int total() {
    return total;
  }

  private boolean refuse(InetAddress client, String setting) {
    log.warn("refused a connection from {}: {} is reached", Addresses.format(client), setting);
    return false;
  }
}
