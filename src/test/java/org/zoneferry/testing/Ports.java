package org.zoneferry.testing;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Hands out loopback ports that are free for both UDP and TCP. */
public final class Ports {
  public static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private static final Set<Integer> GIVEN = ConcurrentHashMap.newKeySet();

  private Ports() {}

  /** Below the kernel's own range, so that no outgoing connection takes it meanwhile. */
  public static int free() {
    while (true) {
      int port = ThreadLocalRandom.current().nextInt(12_000, 32_000);
      try (ServerSocket tcp = new ServerSocket(port, 1, LOOPBACK);
          DatagramSocket udp = new DatagramSocket(port, LOOPBACK)) {
        if (tcp.isBound() && udp.isBound() && GIVEN.add(port)) {
          return port;
        }
      } catch (IOException expected) {
        // Taken; try another.
      }
    }
  }
}
