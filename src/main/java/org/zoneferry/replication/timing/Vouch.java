package org.zoneferry.replication.timing;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a peer's EXPIRE option says of its copy (RFC 7314).
 *
 * @param askedAt in steady time. It counts from the request, so that no delay adds to a zone's life
 * @param left null if the peer's copy does not age, as on the zone's primary
 */
public record Vouch(Instant askedAt, @Nullable Duration left) {}
