package org.zoneferry.replication.publish;

import java.util.List;
import org.zoneferry.store.Commit;
import org.zoneferry.store.Hold;

/** What came of offering a candidate. */
public sealed interface Publication {
  /** A new version is durable. {@code warnings} are those that are new with it. */
  record Published(Copy copy, Commit commit, List<String> warnings) implements Publication {}

  /** The served version says the same. */
  record Same(Copy copy) implements Publication {}

  /** A guard stopped it, and it is durable as a hold. */
  record Held(Hold hold) implements Publication {}

  record Rejected(String cause) implements Publication {}
}
