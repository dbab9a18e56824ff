package org.zoneferry.replication.source;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.net.PeerClient;
import org.zoneferry.replication.publish.Candidate;
import org.zoneferry.store.TransferSummary;
import org.zoneferry.transfer.Assembled;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.IncomingTransfer;
import org.zoneferry.transfer.Received;
import org.zoneferry.transfer.SerialQuery;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Zone;

/** The calls that one round makes to a zone's primaries, one at a time. */
final class PrimaryCalls {
  private final Sources tools;
  private final Inquiry inquiry;
  private PeerClient.@Nullable Call<?> call;
  private Instant askedAt = Instant.EPOCH;
  private boolean urgent;

  PrimaryCalls(Sources tools, Inquiry inquiry) {
    this.tools = tools;
    this.inquiry = inquiry;
    urgent = inquiry.trigger().isUrgent();
  }

  void expedite() {
    urgent = true;
    if (call != null) {
      call.expedite();
    }
  }

  /** When the last request was sent, in steady time. */
  Instant askedAt() {
    return askedAt;
  }

  CompletableFuture<SerialQuery.Answer> check(Peer peer) {
    SerialQuery query = new SerialQuery(inquiry.config().name(), peer.key(), tools.wall());
    return send(peer, query, () -> new Activity.Asking(peer, true));
  }

  CompletableFuture<IncomingTransfer.Result> ixfr(Peer peer) {
    Zone current = requireNonNull(asPrimariesKnowIt());
    return transfer(
        peer,
        "IXFR",
        IncomingTransfer.incremental(current, tools.sizeLimit(), peer.key(), tools.wall()));
  }

  CompletableFuture<IncomingTransfer.Result> axfr(Peer peer, @Nullable Serial toBeat) {
    Name zone = inquiry.config().name();
    return transfer(
        peer,
        "AXFR",
        IncomingTransfer.full(zone, toBeat, tools.sizeLimit(), peer.key(), tools.wall()));
  }

  /** Makes a version of a whole zone, or of deltas. */
  CompletableFuture<Candidate> assemble(Peer peer, IncomingTransfer.Result result) {
    boolean incremental = result.received() instanceof Received.Deltas;
    long millis = Duration.between(askedAt, tools.clock().steady()).toMillis();
    TransferSummary summary =
        new TransferSummary(
            incremental,
            peer.toString(),
            tools.wall().instant(),
            result.records(),
            result.octets(),
            millis);
    inquiry
        .progress()
        .accept(
            new Activity.Receiving(
                summary.type(),
                summary.from(),
                askedAt,
                summary.records(),
                summary.octets(),
                true));
    return inquiry
        .cancellation()
        .guard(tools.workers().compute(result.records(), () -> build(result.received(), summary)));
  }

  private @Nullable Zone asPrimariesKnowIt() {
    Zone zone = inquiry.copy().zone();
    Serial serial = inquiry.copy().sourceSerial();
    return zone == null || serial == null || serial.equals(zone.serial())
        ? zone
        : zone.withSerial(serial);
  }

  private Candidate build(Received received, TransferSummary summary) throws InvalidZoneException {
    String source = summary.type() + " from " + summary.from();
    Candidate.Origin origin = new Candidate.Transferred(summary);
    Assembled it = Assembled.of(received, asPrimariesKnowIt(), tools.sizeLimit());
    return new Candidate(it.zone(), it.change(), source, origin, it.warnings());
  }

  private CompletableFuture<IncomingTransfer.Result> transfer(
      Peer peer, String type, IncomingTransfer transfer) {
    String from = peer.toString();
    return send(
        peer,
        transfer,
        () ->
            new Activity.Receiving(
                type, from, askedAt, transfer.records(), transfer.octets(), false));
  }

  private <T> CompletableFuture<T> send(
      Peer peer, Exchange<T> exchange, Supplier<Activity> activity) {
    inquiry.progress().accept(new Activity.Asking(peer, false));
    exchange.watch(
        () -> {
          askedAt = exchange.octets() == 0 ? tools.clock().steady() : askedAt;
          inquiry.progress().accept(activity.get());
        });
    PeerClient.Call<T> started = tools.peers().overTcp(peer, exchange);
    call = started;
    if (urgent) {
      started.expedite();
    }
    return inquiry
        .cancellation()
        .guard(started.result())
        .whenComplete((result, failure) -> started.cancel());
  }
}
