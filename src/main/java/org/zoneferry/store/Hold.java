package org.zoneferry.store;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;

/** Why a candidate waits for approval. {@code fingerprint} is as in {@link SavedState}. */
public record Hold(Serial serial, String reason, String source, byte @Nullable [] fingerprint) {}
