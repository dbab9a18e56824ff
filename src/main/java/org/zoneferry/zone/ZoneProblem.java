package org.zoneferry.zone;

import org.zoneferry.dns.Name;
import org.zoneferry.dns.Type;

/** Something wrong with the records of one type at one name. */
public record ZoneProblem(Name owner, int type, String cause) {
  /** The warning for a record that was dropped, because it is not in {@code zone}. */
  public static ZoneProblem outside(Name zone, Name owner, int type) {
    return new ZoneProblem(owner, type, "ignored, because it is outside the zone " + zone);
  }

  @Override
  public String toString() {
    return owner + " " + Type.toText(type) + ": " + cause;
  }
}
