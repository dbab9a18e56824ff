package org.zoneferry.replication.downstream;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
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
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/** Answers the transfer requests that are allowed, within bounds on their number and memory. */
public final class OutgoingTransfers {
  /** More changed records than fit in any datagram. */
  private static final int MAX_DATAGRAM_RECORDS = 100;

  /** How much of the heap slow readers may keep filled with versions that are no longer served. */
  private static final long MAX_OUTDATED = Runtime.getRuntime().maxMemory() / 8;

  private final ThrottledLog log = new ThrottledLog(OutgoingTransfers.class);
  private final SharedDeltas shared;
  private final Catalog catalog;
  private final Supplier<Limits> limits;
  private final ReplicationCounts counts;

  /** The version that each transfer under way is reading. */
  private final List<Zone> running = new ArrayList<>();

  public OutgoingTransfers(
      Store store,
      Workers workers,
      Catalog catalog,
      Supplier<Limits> limits,
      ReplicationCounts counts) {
    shared = new SharedDeltas(store, workers);
    this.catalog = catalog;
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
    String objection = admit(zone);
    if (objection != null) {
      return refuse.apply(objection);
    }
    if (theirs == null || copy.saved().serials().wasReused(theirs)) {
      return completedFuture(send(request, zone, List.of(), () -> leave(zone)));
    }
    int limit =
        request.transport() == Transport.UDP ? MAX_DATAGRAM_RECORDS : 2 * Stages.deltaLimit(zone);
    var range =
        new SharedDeltas.Range(zone.origin(), theirs, requireNonNull(copy.version()), limit);
    Runnable ended =
        () -> {
          leave(zone);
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

  private synchronized @Nullable String admit(Zone zone) {
    if (running.size() >= limits.get().transfersOut()) {
      return "limits.transfers-out is reached";
    }
    List<Zone> outdated = new ArrayList<>();
    long octets = 0;
    for (Zone read : running) {
      boolean served =
          catalog.get(read.origin()) instanceof Catalog.Served now
              && now.zone().sharesPagesWith(read);
      if (!served && outdated.stream().noneMatch(read::sharesPagesWith)) {
        outdated.add(read);
        octets += read.size();
      }
    }
    if (outdated.size() > 1 && octets > MAX_OUTDATED) {
      return "slow transfers of old versions hold too much memory";
    }
    running.add(zone);
    return null;
  }

  private synchronized void leave(Zone zone) {
    running.remove(zone);
  }
}
