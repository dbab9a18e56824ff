package org.zoneferry.zone;

import org.zoneferry.dns.Name;
import org.zoneferry.dns.Type;

/** Something wrong with the records of one type at one name. */
public record ZoneProblem(Name owner, int type, String cause) {
  @Override
  public String toString() {
    return owner + " " + Type.toText(type) + ": " + cause;
  }
}
