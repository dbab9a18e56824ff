package org.zoneferry.zone;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Soa;

/**
 * How one version differs from the one before it, apart from the SOA.
 *
 * @param delta null if the change is so large that the whole zone serves as well
 */
public record Change(int removed, int added, @Nullable Delta delta) {
  public static Change of(Delta delta) {
    return new Change(delta.removed().size(), delta.added().size(), delta);
  }

  /** Whether nothing differs, not even the SOA's other fields, but perhaps the serial. */
  public boolean isSerialOnly() {
    return delta != null
        && removed == 0
        && added == 0
        && Soa.withSerial(delta.oldSoa(), delta.to()).equals(delta.newSoa());
  }
}
