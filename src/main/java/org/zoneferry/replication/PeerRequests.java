package org.zoneferry.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.InverseQuery;
import org.zoneferry.answer.Request;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.Transport;
import org.zoneferry.answer.ZoneOptions;
import org.zoneferry.config.AccessList;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Peer;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.TsigKey;
import org.zoneferry.dns.Type;
import org.zoneferry.net.RequestService;
import org.zoneferry.net.ThrottledLog;
import org.zoneferry.transfer.OutgoingTransfer;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/** Serves what other servers ask of a zone: transfers and NOTIFY. It runs on the query threads. */
public final class PeerRequests implements RequestService, Responder.Gatekeeper {

  private static final Response SINGLE = new Single();

  /** More changed records than fit in any datagram. */
  private static final int MAX_DATAGRAM_RECORDS = 100;

  private final ThrottledLog refusalLog = new ThrottledLog(PeerRequests.class);
  private final ThrottledLog transferLog = new ThrottledLog(PeerRequests.class);
  private final Replicator replicator;
  private final Environment env;
  private final Supplier<AccessList> allowInverse;
  private final AtomicInteger transfers = new AtomicInteger();
  private final Semaphore inverseQueries = new Semaphore(1);

  public PeerRequests(Replicator replicator, Supplier<AccessList> allowInverse) {
    this.replicator = replicator;
    this.allowInverse = allowInverse;
    env = replicator.env();
  }

  @Override
  public CompletableFuture<Response> serve(Request request) {
    if (request.message().opcode() == Header.IQUERY) {
      return inverseQuery(request);
    }
    Replica replica =
        request.message().dnsClass() == DnsClass.IN
            ? replicator.table().replica(request.message().name())
            : null;
    if (replica == null) {
      return refuse(request, null, Refusal.NO_SUCH_ZONE, "the zone is not configured here");
    }
    return request.message().opcode() == Header.NOTIFY
        ? notify(request, replica)
        : transfer(request, replica);
  }

  @Override
  public void badSignature(Message request, InetAddress client, String cause) {
    if (request.hasQuestion()) {
      noteRefusal(request, client, replicator.table().replica(request.name()), cause);
    }
  }

  @Override
  public boolean mayTransfer(
      Name zone, InetAddress client, @Nullable Name key, Transport transport) {
    Replica replica = replicator.table().replica(zone);
    return replica != null
        && replica
            .config()
            .settings()
            .allowTransfer()
            .allows(client, key, transport == Transport.TLS);
  }

  private CompletableFuture<Response> notify(Request request, Replica replica) {
    ZoneConfig config = replica.config();
    if (!(config.source() instanceof ZoneSource.Primaries primaries)) {
      return refuse(request, null, Refusal.NO_SUCH_ZONE, "this server is the zone's primary");
    }
    Peer sender = null;
    String objection = "it is not one of the zone's primaries, and allow-notify does not list it";
    for (Peer peer : primaries.peers()) {
      if (sender == null && env.peers().isAt(peer, request.client())) {
        TsigKey key = peer.key();
        if (key == null || key.name().equals(request.key())) {
          sender = peer;
        } else {
          objection =
              "it is not signed with key "
                  + key
                  + ": sign it there, or list the address in allow-notify";
        }
      }
    }
    if (sender == null && !allows(config.settings().allowNotify(), request)) {
      return refuse(request, replica, Refusal.PROHIBITED, objection);
    }
    replicator.counts().notifiesReceived(true).increment();
    replica.inbox().notified(sender);
    request.reply().writer().setFlag(Header.AA);
    request.reply().finish(Rcode.NOERROR);
    return completedFuture(SINGLE);
  }

  private CompletableFuture<Response> transfer(Request request, Replica replica) {
    if (!allows(replica.config().settings().allowTransfer(), request)) {
      return refuse(
          request,
          replica,
          Refusal.PROHIBITED,
          "allow-transfer does not list it"
              + (request.key() == null ? " without a key" : " with key " + request.key()));
    }
    Catalog.Entry entry = env.catalog().get(replica.name());
    Replica.Current current = replica.current();
    if (!(entry instanceof Catalog.Served served) || current == null) {
      Refusal refusal =
          entry instanceof Catalog.Unavailable why ? why.refusal() : Refusal.NOT_READY;
      return refuse(request, null, refusal, refusal.text());
    }
    ZoneOptions.add(
        request.reply(),
        new Catalog.Served(current.zone(), served.expires(), served.confidential()),
        env.clock());
    Serial theirs = request.message().type() == Type.IXFR ? request.message().serial() : null;
    if (theirs != null && theirs.isAtLeast(current.zone().serial())) {
      OutgoingTransfer.soaOnly(request.reply(), current.zone()).next();
      return completedFuture(SINGLE);
    }
    if (transfers.incrementAndGet() > env.limits().get().transfersOut()) {
      transfers.decrementAndGet();
      return refuse(
          request,
          replica,
          Refusal.failure("limits.transfers-out is reached"),
          "limits.transfers-out is reached");
    }
    return deltas(request, current, theirs)
        .thenApply(deltas -> send(request, current.zone(), deltas))
        .whenComplete(
            (response, failure) -> {
              if (!(response instanceof Stream)) {
                transfers.decrementAndGet(); // a stream keeps its slot until it ends
              }
            });
  }

  /** Empty where the whole zone must do. */
  private CompletableFuture<List<Delta>> deltas(
      Request request, Replica.Current current, @Nullable Serial theirs) {
    if (theirs == null) {
      return completedFuture(List.of());
    }
    int limit =
        request.transport() == Transport.UDP
            ? MAX_DATAGRAM_RECORDS
            : 2 * Inspection.deltaLimit(current.zone());
    return env.store()
        .deltas(current.zone().origin(), theirs, current.number(), limit, Long.MAX_VALUE)
        .exceptionally(unreadable -> List.of());
  }

  private Response send(Request request, Zone zone, List<Delta> deltas) {
    Reply reply = request.reply();
    boolean incremental = !deltas.isEmpty();
    if (request.transport() == Transport.UDP) {
      if (!incremental || !OutgoingTransfer.incremental(reply, zone, deltas).writeAsOneMessage()) {
        OutgoingTransfer.soaOnly(reply, zone).next();
      }
      return SINGLE;
    }
    return new Stream(
        incremental
            ? OutgoingTransfer.incremental(reply, zone, deltas)
            : OutgoingTransfer.full(reply, zone),
        failure -> {
          transfers.decrementAndGet();
          String type = incremental ? "IXFR" : "AXFR";
          if (failure == null) {
            replicator.counts().sent(incremental).increment();
            transferLog.info(
                "{} {} to {}: serial {}",
                zone.origin(),
                type,
                Addresses.format(request.client()),
                zone.serial());
          } else {
            transferLog.warn(
                "{} {} to {} failed: {}",
                zone.origin(),
                type,
                Addresses.format(request.client()),
                failure);
          }
        });
  }

  private CompletableFuture<Response> inverseQuery(Request request) {
    if (!allows(allowInverse.get(), request)) {
      request.reply().refuse(Refusal.NOT_SUPPORTED);
      return completedFuture(SINGLE);
    }
    if (!inverseQueries.tryAcquire()) {
      request.reply().refuse(Refusal.refused("another inverse query is running"));
      return completedFuture(SINGLE);
    }
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            InverseQuery.answer(env.catalog(), request.reply());
            return SINGLE;
          } finally {
            inverseQueries.release();
          }
        },
        env.workers());
  }

  /** With a replica, the refusal also shows in that zone's status. */
  private CompletableFuture<Response> refuse(
      Request request, @Nullable Replica replica, Refusal refusal, String reason) {
    noteRefusal(request.message(), request.client(), replica, reason);
    request.reply().refuse(refusal);
    return completedFuture(SINGLE);
  }

  private void noteRefusal(
      Message request, InetAddress client, @Nullable Replica replica, String reason) {
    boolean notify = request.opcode() == Header.NOTIFY;
    String what = notify ? "NOTIFY" : Type.toText(request.type());
    if (notify) {
      replicator.counts().notifiesReceived(false).increment();
    } else if (request.type() == Type.AXFR || request.type() == Type.IXFR) {
      replicator.counts().transfersRefused().increment();
    }
    refusalLog.warn(
        "{} {} from {} was refused: {}", request.name(), what, Addresses.format(client), reason);
    if (replica != null) {
      replica
          .inbox()
          .refused(new ZoneStatus.Refused(what, Addresses.format(client), env.now(), reason));
    }
  }

  private static boolean allows(AccessList list, Request request) {
    return list.allows(request.client(), request.key(), request.transport() == Transport.TLS);
  }
}
