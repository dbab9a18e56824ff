package org.zoneferry.answer;

import java.nio.ByteBuffer;
import java.time.InstantSource;
import org.zoneferry.dns.Edns;
import org.zoneferry.dns.Reply;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;

/** The EDNS options that describe the zone an answer comes from. */
public final class ZoneOptions {
  private static final byte SOA_SERIAL = 0;

  private ZoneOptions() {}

  /** Adds EXPIRE (RFC 7314) and ZONEVERSION (RFC 9660), each if the request asks for it. */
  public static void add(Reply reply, Catalog.Served served, InstantSource clock) {
    if (reply.request().hasOption(Edns.EXPIRE)) {
      reply.addOption(
          Edns.EXPIRE,
          ByteBuffer.allocate(4).putInt((int) served.secondsToExpiry(clock.instant())).array());
    }
    if (reply.request().hasOption(Edns.ZONEVERSION)) {
      Zone zone = served.zone();
      ByteBuffer data =
          ByteBuffer.allocate(6).put((byte) zone.origin().labelCount()).put(SOA_SERIAL);
      reply.addOption(Edns.ZONEVERSION, data.putInt((int) zone.serial().value()).array());
    }
  }
}
