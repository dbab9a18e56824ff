package org.zoneferry.cli;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Random;

/** Finds ports for the servers of the demo and the rehearsal. */
final class LoopbackPorts {
  private LoopbackPorts() {}

  /** Below the kernel's own range, so that no outgoing connection takes one meanwhile. */
  static List<Integer> anyFree(int count) {
    return new Random()
        .ints(1000, 10_000, 32_000)
        .distinct()
        .filter(LoopbackPorts::isFree)
        .limit(count)
        .boxed()
        .toList();
  }

  static boolean isFree(int port) {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket tcp = new ServerSocket(port, 1, loopback);
        DatagramSocket udp = new DatagramSocket(port, loopback)) {
      return tcp.isBound() && udp.isBound();
    } catch (IOException taken) {
      return false;
    }
  }
}
