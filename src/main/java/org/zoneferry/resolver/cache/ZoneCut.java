package org.zoneferry.resolver.cache;

import java.net.InetAddress;
import java.util.List;
import org.xbill.DNS.Name;

/** The servers of a zone, as its parent names them. It guides lookups, and answers no client. */
public record ZoneCut(Name zone, List<Host> hosts, long ttl) implements Learnt {
  private static final int OVERHEAD = 128;

  /** A name server, with the addresses that came with its name. */
  public record Host(Name name, List<InetAddress> glue) {}

  public boolean hasGlue() {
    return hosts.stream().anyMatch(host -> !host.glue.isEmpty());
  }

  @Override
  public int weight() {
    return OVERHEAD
        + zone.length()
        + hosts.stream()
            .mapToInt(host -> host.name.length() + OVERHEAD * (1 + host.glue.size()))
            .sum();
  }
}
