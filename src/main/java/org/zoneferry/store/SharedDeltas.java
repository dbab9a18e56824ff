package org.zoneferry.store;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.loop.TaskQueue;
import org.zoneferry.loop.Workers;
import org.zoneferry.zone.Delta;

/**
 * The deltas that outgoing IXFRs are sending. Equal requests share one copy, and all copies
 * together stay within a budget; past it, a request gets no deltas and so the whole zone, which
 * needs no copy.
 */
public final class SharedDeltas {
  private static final long BUDGET = Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 16);

  /** The steps from a serial to a version, if they change at most so many records. */
  public record Range(Name zone, Serial from, Version to, int maxRecords) {}

  private static final class Loan {
    final CompletableFuture<List<Delta>> deltas = new CompletableFuture<>();
    int borrowers;
    long heap;
  }

  private final Store store;
  private final Workers workers;
  private final Map<Range, Loan> loans = new HashMap<>();

  /** One at a time, since the size of a read is known only afterwards. */
  private final TaskQueue reads = new TaskQueue();

  private long lent;

  public SharedDeltas(Store store, Workers workers) {
    this.store = store;
    this.workers = workers;
  }

  /** For any thread, as is {@link #giveBack}, which must follow once the future has completed. */
  public CompletableFuture<List<Delta>> borrow(Range range) {
    return workers
        .loop()
        .submit(
            () -> {
              Loan loan = loans.computeIfAbsent(range, first -> new Loan());
              if (loan.borrowers++ == 0) {
                reads.add(() -> read(range).thenAccept(deltas -> lend(loan, deltas)));
              }
              return loan.deltas;
            });
  }

  public void giveBack(Range range) {
    workers
        .loop()
        .execute(
            () -> {
              Loan loan = requireNonNull(loans.get(range));
              if (--loan.borrowers == 0) {
                lent -= loan.heap;
                loans.remove(range);
              }
            });
  }

  private CompletableFuture<List<Delta>> read(Range range) {
    return workers
        .onLoop(
            store.deltas(
                range.zone, range.from, range.to.number(), range.maxRecords, BUDGET - lent))
        .exceptionally(unreadable -> List.of());
  }

  private void lend(Loan loan, List<Delta> deltas) {
    for (Delta delta : deltas) {
      delta.sequence().forEach(record -> loan.heap += Store.heapOf(1, record.wireLength()));
    }
    lent += loan.heap;
    loan.deltas.complete(deltas);
  }
}
