package org.zoneferry.replication;

import org.zoneferry.dns.Name;

/** A command named a zone or a version that the server does not have. */
public final class NotFoundException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NotFoundException(String message) {
    super(message, null, false, false);
  }

  public static NotFoundException zone(Name name) {
    return new NotFoundException("this server has no zone " + name);
  }
}
