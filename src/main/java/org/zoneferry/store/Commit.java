package org.zoneferry.store;

import org.jspecify.annotations.Nullable;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/**
 * A new version, and all that must become durable with it.
 *
 * @param delta null if it is to be stored whole
 * @param keepsHold whether a held version goes on waiting
 */
public record Commit(
    Zone zone,
    Version version,
    @Nullable Delta delta,
    SavedState state,
    @Nullable UpdateLog updates,
    boolean keepsHold) {}
