package org.zoneferry.sign;

import org.jspecify.annotations.Nullable;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/** A version, and the step to it from the served one if that is known. */
public record SignedVersion(Zone zone, @Nullable Delta delta) {
  public @Nullable Change change() {
    return delta == null ? null : Change.of(delta);
  }
}
