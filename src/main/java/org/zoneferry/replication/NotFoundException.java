package org.zoneferry.replication;

import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;

/** A command named a zone or a version that the server does not have. */
public final class NotFoundException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NotFoundException(String message) {
    super(message, null, false, false);
  }

  public static NotFoundException version(Name zone, Serial serial) {
    return new NotFoundException(
        zone + " has no kept version with serial " + serial + "; history lists those it has");
  }

  public static NotFoundException zone(Name name) {
    return new NotFoundException("this server has no zone " + name);
  }
}
