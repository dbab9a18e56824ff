package org.zoneferry.replication;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.store.Version;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/** A version and what comes with it. {@code members} is set for a catalog zone. */
record Publication(
    Zone zone,
    Version version,
    @Nullable Delta delta,
    @Nullable CatalogZone members,
    List<String> warnings) {}
