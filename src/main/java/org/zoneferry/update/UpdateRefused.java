package org.zoneferry.update;

import static java.util.Objects.requireNonNull;

import org.zoneferry.dns.Rcode;

/** Why an update changes nothing. */
public final class UpdateRefused extends Exception {
  private static final long serialVersionUID = 1;

  private final int rcode;

  public UpdateRefused(int rcode, String reason) {
    super(reason, null, false, false);
    this.rcode = rcode;
  }

  public int rcode() {
    return rcode;
  }

  public String reason() {
    return requireNonNull(getMessage());
  }

  /** Clients use prerequisites to ask questions, so one that does not hold is no fault. */
  public boolean isOfPrerequisite() {
    return rcode == Rcode.NXDOMAIN
        || rcode == Rcode.YXDOMAIN
        || rcode == Rcode.NXRRSET
        || rcode == Rcode.YXRRSET;
  }
}
