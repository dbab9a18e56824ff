package org.zoneferry.admin;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.replication.state.Outcome;

/** Runs a command on many zones, but not on so many at once that their work fills the heap. */
final class Sweep {
  private static final int AT_ONCE = 1024;

  private final int size;
  private final Iterator<Name> remaining;
  private final Function<Name, CompletableFuture<Outcome>> command;
  private final Executor threads;
  private final Map<Name, Outcome> outcomes = new ConcurrentHashMap<>();
  private final CompletableFuture<Map<Name, Outcome>> result = new CompletableFuture<>();

  private Sweep(
      List<Name> zones, Function<Name, CompletableFuture<Outcome>> command, Executor threads) {
    size = zones.size();
    remaining = zones.iterator();
    this.command = command;
    this.threads = threads;
  }

  static CompletableFuture<Map<Name, Outcome>> over(
      List<Name> zones, Function<Name, CompletableFuture<Outcome>> command, Executor threads) {
    Sweep sweep = new Sweep(zones, command, threads);
    for (int i = 0; i < AT_ONCE; i++) {
      sweep.startNext();
    }
    return sweep.result;
  }

  private void startNext() {
    Name zone = next();
    if (zone != null) {
      command
          .apply(zone)
          .exceptionally(failure -> new Outcome.Failed(HttpError.of(failure).sentence(), false))
          .thenAcceptAsync(
              outcome -> {
                outcomes.put(zone, outcome);
                startNext();
              },
              threads);
    } else if (outcomes.size() == size) {
      result.complete(outcomes);
    }
  }

  private synchronized @Nullable Name next() {
    return remaining.hasNext() ? remaining.next() : null;
  }
}
