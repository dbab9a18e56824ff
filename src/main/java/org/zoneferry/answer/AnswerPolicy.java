package org.zoneferry.answer;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.TsigKey;

/** The settings that shape responses. All workers share one, which a reload replaces whole. */
public record AnswerPolicy(
    Map<Name, TsigKey> keys,
    byte @Nullable [] nsid,
    ServerCookies cookies,
    @Nullable RateLimiter rateLimiter) {}
