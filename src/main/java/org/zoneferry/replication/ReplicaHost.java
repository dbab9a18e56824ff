package org.zoneferry.replication;

import org.zoneferry.dns.Name;
import org.zoneferry.zone.CatalogZone;

/** What a replica needs of the server around it. */
interface ReplicaHost {
  Environment env();

  ReplicationCounts counts();

  Turnstile turnstile();

  Pacer notifyPacer();

  Pacer probePacer();

  /** The members that the configuration gives a produced catalog zone. */
  CatalogZone listOf(Name catalogZone);

  /** A catalog zone has a new list of members. */
  void membersChanged();
}
