package org.zoneferry.update;

import java.util.function.IntPredicate;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.dns.Type;
import org.zoneferry.sign.OwnedTypes;

/** The record types that the server maintains itself, and that no update may touch. */
public final class ServerTypes {
  private ServerTypes() {}

  public static IntPredicate of(ZoneConfig zone) {
    return type ->
        type == Type.RRSIG
            || type == Type.NSEC
            || type == Type.NSEC3
            || type == Type.ZONEMD
            || (zone.settings().sign() != null && OwnedTypes.includes(type, true));
  }
}
