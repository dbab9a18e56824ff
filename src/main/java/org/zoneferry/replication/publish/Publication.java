package org.zoneferry.replication.publish;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.store.Hold;
import org.zoneferry.zone.Delta;

/** What came of offering a candidate. */
public sealed interface Publication {
  /** A new version is durable. {@code delta} is null if it was stored whole. */
  record Published(Copy copy, @Nullable Delta delta, List<String> warnings)
      implements Publication {}

  /** The served version says the same. */
  record Same(Copy copy) implements Publication {}

  /** A guard stopped it, and it is durable as a hold. */
  record Held(Hold hold) implements Publication {}

  record Rejected(String cause) implements Publication {}
}
