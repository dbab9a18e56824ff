package org.zoneferry.store;

import org.jspecify.annotations.Nullable;
import org.zoneferry.zone.Zone;

/** All that the store has of one zone. Its {@code updates} are not whole if some were damaged. */
public record SavedZone(SavedState state, @Nullable Hold hold, UpdateLog updates, Copy copy) {
  /** The newest version. */
  public sealed interface Copy {}

  /** The zone never had a version. */
  public record Absent() implements Copy {}

  /** {@code changesSinceSnapshot} sums {@link Version#changes} over the deltas replayed. */
  public record Intact(Version version, Zone zone, int changesSinceSnapshot) implements Copy {}

  /** The version's records failed their checks. */
  public record Damaged(Version version, String cause) implements Copy {
    public String explain() {
      return "the stored copy of serial %s cannot be used (%s), so the zone is fetched again"
          .formatted(version.serial(), cause);
    }
  }
}
