package org.zoneferry.replication.downstream;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.zoneferry.answer.Request;
import org.zoneferry.answer.Transport;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Limits;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Type;
import org.zoneferry.loop.Workers;
import org.zoneferry.net.RequestService;
import org.zoneferry.net.RequestService.Response;
import org.zoneferry.net.RequestService.Single;
import org.zoneferry.net.ThrottledLog;
import org.zoneferry.replication.publish.Copy;
import org.zoneferry.replication.publish.Stages;
import org.zoneferry.store.SharedDeltas;
import org.zoneferry.store.Store;
import org.zoneferry.transfer.OutgoingTransfer;
import org.zoneferry.transfer.ReplicationCounts;
import org.zoneferry.transfer.TransferSlots;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/** Answers the transfer requests that are allowed, within bounds on their number and memory. */
public final class OutgoingTransfers {
  /** More changed records than fit in any datagram. */
  private static final int MAX_DATAGRAM_RECORDS = 100;

  private final ThrottledLog log = new ThrottledLog(OutgoingTransfers.class);
  private final SharedDeltas shared;
  private final TransferSlots slots;
  private final Supplier<Limits> limits;
  private final ReplicationCounts counts;

  public OutgoingTransfers(
      Store store,
      Workers workers,
      Catalog catalog,
      Supplier<Limits> limits,
      ReplicationCounts counts) {
    shared = new SharedDeltas(store, workers);
    slots = new TransferSlots(catalog);
    this.limits = limits;
    this.counts = counts;
  }

  /** For any thread. If there is no room for the transfer, {@code refuse} is told why. */
  public CompletableFuture<Response> serve(
      Request request, Copy copy, Function<String, CompletableFuture<Response>> refuse) {
    Zone zone = requireNonNull(copy.zone());
    Serial theirs = request.message().type() == Type.IXFR ? request.message().serial() : null;
    if (theirs != null && theirs.isAtLeast(zone.serial())) {
      OutgoingTransfer.soaOnly(request.reply(), zone).next();
      return completedFuture(new Single());
    }
    String objection = slots.take(zone, limits.get().transfersOut());
    if (objection != null) {
      return refuse.apply(objection);
    }
    if (theirs == null || copy.saved().serials().wasReused(theirs)) {
      return completedFuture(send(request, zone, List.of(), () -> slots.free(zone)));
    }
    int limit =
        request.transport() == Transport.UDP ? MAX_DATAGRAM_RECORDS : 2 * Stages.deltaLimit(zone);
    var range =
        new SharedDeltas.Range(zone.origin(), theirs, requireNonNull(copy.version()), limit);
    Runnable ended =
        () -> {
          slots.free(zone);
          shared.giveBack(range);
        };
    return shared.borrow(range).thenApply(deltas -> send(request, zone, deltas, ended));
  }

  private Response send(Request request, Zone zone, List<Delta> deltas, Runnable ended) {
    Reply reply = request.reply();
    boolean incremental = !deltas.isEmpty();
    if (request.transport() == Transport.UDP) {
      ended.run();
      if (!incremental || !OutgoingTransfer.incremental(reply, zone, deltas).writeAsOneMessage()) {
        OutgoingTransfer.soaOnly(reply, zone).next();
      }
      return new Single();
    }
    String what =
        zone.origin()
            + (incremental ? " IXFR to " : " AXFR to ")
            + Addresses.format(request.client())
            + (request.key() == null ? "" : " with key " + request.key());
    return new RequestService.Stream(
        incremental
            ? OutgoingTransfer.incremental(reply, zone, deltas)
            : OutgoingTransfer.full(reply, zone),
        failure -> {
          ended.run();
          if (failure == null) {
            counts.sent(incremental).increment();
            log.info("{}: serial {}", what, zone.serial());
          } else {
            log.warn("{} failed: {}", what, failure);
          }
        });
  }
}
