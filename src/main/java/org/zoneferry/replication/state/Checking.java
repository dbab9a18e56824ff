package org.zoneferry.replication.state;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.replication.source.Activity;
import org.zoneferry.replication.source.PrimaryNote;

/** How the checks of a zone's source are going. */
public record Checking(
    @Nullable Activity activity, Outcome.@Nullable Failed failure, List<PrimaryNote> primaries) {
  static final Checking NOT_YET = new Checking(null, null, List.of());
}
