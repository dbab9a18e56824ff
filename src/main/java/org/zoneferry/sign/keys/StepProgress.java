package org.zoneferry.sign.keys;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;

/**
 * How far one step has got.
 *
 * @param serial of the first version that has the step; null until there is one
 * @param spread when every secondary was seen with that version
 * @param parentAgreed since when the parent has been as the step needs it
 */
public record StepProgress(
    Instant began,
    @Nullable Serial serial,
    @Nullable Instant spread,
    @Nullable Instant parentAgreed) {
  static StepProgress from(Instant now) {
    return new StepProgress(now, null, null, null);
  }
}
