package org.zoneferry.store;

import org.zoneferry.dns.Name;

/** The catalog zone that a member belongs to, and its unique label there. */
public record Ownership(Name catalog, String label) {}
