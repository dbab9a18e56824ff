package org.zoneferry.sign;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.host.Daemons;

/** Signing has threads of its own, so that a large zone holds up no other zone's work. */
public final class SigningThreads {
  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final int MIN_SLICE = 16;
  private static final int MAX_SLICE = 128;
  private static final ExecutorService SLICES = Daemons.pool("signing", CORES);

  /** For work on a whole zone, which mostly waits for its slices. */
  public static final Executor ZONES = Daemons.pool("signer", 4 * CORES);

  private SigningThreads() {}

  /**
   * Makes records for each index on all cores, and hands them over in order. Few slices wait at a
   * time, so the records never pile up and other zones get their turns.
   */
  static void inOrder(
      int count, IntFunction<List<ResourceRecord>> make, Consumer<ResourceRecord> take) {
    int size = Math.max(MIN_SLICE, Math.min(MAX_SLICE, count / CORES + 1));
    if (count <= size) {
      slice(0, count, make).forEach(take);
      return;
    }
    Deque<CompletableFuture<List<ResourceRecord>>> running = new ArrayDeque<>();
    for (int next = 0; next < count || !running.isEmpty(); ) {
      for (; next < count && running.size() < 3 * CORES; next += size) {
        int from = next;
        running.add(
            CompletableFuture.supplyAsync(
                () -> slice(from, Math.min(count, from + size), make), SLICES));
      }
      try {
        running.remove().join().forEach(take);
      } catch (CompletionException e) {
        throw e.getCause() instanceof RuntimeException cause ? cause : e;
      }
    }
  }

  private static List<ResourceRecord> slice(
      int from, int to, IntFunction<List<ResourceRecord>> make) {
    List<ResourceRecord> records = new ArrayList<>();
    for (int i = from; i < to; i++) {
      records.addAll(make.apply(i));
    }
    return records;
  }
}
