package org.zoneferry.store;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/**
 * The catalog zone that a member belongs to, its unique label there, and the group it is set up by.
 */
public record Ownership(Name catalog, String label, @Nullable String group) {}
