package org.zoneferry.answer;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Audience;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.TsigKey;

/**
 * The settings that shape responses. All workers share one, which a reload replaces whole.
 *
 * @param ignored the clients that get no reply at all
 */
public record AnswerPolicy(
    Map<Name, TsigKey> keys,
    byte @Nullable [] nsid,
    ServerCookies cookies,
    @Nullable RateLimiter rateLimiter,
    @Nullable Audience ignored,
    ServerIdentity identity,
    @Nullable MessageTap tap,
    @Nullable Recursion recursion) {

  public AnswerPolicy(
      Map<Name, TsigKey> keys,
      byte @Nullable [] nsid,
      ServerCookies cookies,
      @Nullable RateLimiter rateLimiter) {
    this(keys, nsid, cookies, rateLimiter, null, ServerIdentity.NONE, null, null);
  }

  public AnswerPolicy(
      Map<Name, TsigKey> keys,
      byte @Nullable [] nsid,
      ServerCookies cookies,
      @Nullable RateLimiter rateLimiter,
      @Nullable Audience ignored,
      ServerIdentity identity,
      @Nullable MessageTap tap) {
    this(keys, nsid, cookies, rateLimiter, ignored, identity, tap, null);
  }

  public AnswerPolicy withTap(@Nullable MessageTap other) {
    return new AnswerPolicy(keys, nsid, cookies, rateLimiter, ignored, identity, other, recursion);
  }

  public AnswerPolicy withRecursion(@Nullable Recursion other) {
    return new AnswerPolicy(keys, nsid, cookies, rateLimiter, ignored, identity, tap, other);
  }
}
