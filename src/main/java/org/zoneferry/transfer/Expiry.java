package org.zoneferry.transfer;

import java.time.Duration;

/**
 * How long a peer's own copy has left (RFC 7314).
 *
 * @param whole whether that is exactly the SOA's expire time, as the zone's primary always says
 */
public record Expiry(Duration left, boolean whole) {}
