package org.zoneferry.net;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.zoneferry.answer.Request;
import org.zoneferry.answer.Transport;
import org.zoneferry.config.AccessList;
import org.zoneferry.dns.Refusal;

/**
 * Answers inverse and completion queries. Each reads every zone, so they run one at a time on a
 * worker.
 */
public final class InverseQueries implements RequestService {
  private final Consumer<Request> search;
  private final Executor workers;
  private final Supplier<AccessList> allowed;
  private final Semaphore turn = new Semaphore(1);

  public InverseQueries(Consumer<Request> search, Executor workers, Supplier<AccessList> allowed) {
    this.search = search;
    this.workers = workers;
    this.allowed = allowed;
  }

  @Override
  public CompletableFuture<Response> serve(Request request) {
    if (!allowed
        .get()
        .allows(request.client(), request.key(), request.transport() == Transport.TLS)) {
      request.reply().refuse(Refusal.NOT_SUPPORTED);
      return completedFuture(new Single());
    }
    if (!turn.tryAcquire()) {
      request.reply().refuse(Refusal.refused("another inverse query is running"));
      return completedFuture(new Single());
    }
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            search.accept(request);
            return new Single();
          } finally {
            turn.release();
          }
        },
        workers);
  }
}
