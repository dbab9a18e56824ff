package org.zoneferry.resolver;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntSupplier;
import org.xbill.DNS.Name;

/**
 * Keeps a slow zone from taking every socket: a zone gets no more than are still free, so one has
 * half at most, and two a third each. For the loop's thread.
 */
final class ZoneShares {
  private final IntSupplier sockets;
  private final Map<Name, Integer> held = new HashMap<>();
  private int taken;

  ZoneShares(IntSupplier sockets) {
    this.sockets = sockets;
  }

  boolean take(Name zone) {
    if (held.getOrDefault(zone, 0) >= sockets.getAsInt() - taken) {
      return false;
    }
    held.merge(zone, 1, Integer::sum);
    taken++;
    return true;
  }

  void giveBack(Name zone) {
    held.computeIfPresent(zone, (name, count) -> count == 1 ? null : count - 1);
    taken--;
  }
}
