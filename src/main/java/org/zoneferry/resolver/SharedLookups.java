package org.zoneferry.resolver;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.zoneferry.dns.Refusal;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.Question;

/** Lets like questions share one lookup, which also denies a forger many chances at once. */
final class SharedLookups {
  private static final int MAX_RUNNING = 1024;

  private final Map<Question, CompletableFuture<Link>> running = new HashMap<>();

  CompletableFuture<Link> share(Question question, Supplier<CompletableFuture<Link>> start) {
    CompletableFuture<Link> earlier = running.get(question);
    if (earlier != null) {
      return earlier;
    }
    if (running.size() >= MAX_RUNNING) {
      return completedFuture(Link.failure(Refusal.failure("too many lookups are running")));
    }
    CompletableFuture<Link> lookup = start.get();
    CompletableFuture<Link> shared =
        lookup.whenComplete((link, failure) -> running.remove(question));
    if (!lookup.isDone()) {
      running.put(question, shared);
    }
    return shared;
  }
}
