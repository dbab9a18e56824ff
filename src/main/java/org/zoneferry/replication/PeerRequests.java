package org.zoneferry.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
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
import org.zoneferry.dns.TsigKey;
import org.zoneferry.dns.Type;
import org.zoneferry.loop.Mailbox;
import org.zoneferry.loop.Moment;
import org.zoneferry.net.RequestService;
import org.zoneferry.net.ThrottledLog;
import org.zoneferry.replication.downstream.OutgoingTransfers;
import org.zoneferry.replication.source.Trigger;
import org.zoneferry.replication.state.Remarks;
import org.zoneferry.replication.state.ZoneState;
import org.zoneferry.transfer.UpdateResult;
import org.zoneferry.zone.Catalog;

/** Serves what other servers ask of a zone: transfers and NOTIFY. It runs on the query threads. */
public final class PeerRequests implements RequestService, Responder.Gatekeeper {

  private static final Response SINGLE = new Single();

  private final ThrottledLog refusalLog = new ThrottledLog(PeerRequests.class);
  private final Parts parts;
  private final Environment env;
  private final Mailbox<Name, Trigger> notifies;
  private final Mailbox<Name, Remarks.Refused> refusals;

  /** The sender of a refused NOTIFY may be a primary whose name has a new address. */
  private final Mailbox<Name, InetAddress> strangers;

  private final OutgoingTransfers transfers;

  public PeerRequests(Replicator replicator) {
    parts = replicator.parts();
    env = parts.env();
    notifies = replicator.mailbox(Follower::check);
    refusals =
        replicator.mailbox(
            (zone, last) -> zone.replica().remark(zone.state().remarks().with(last)));
    strangers = replicator.mailbox(Follower::lookForPrimaryAt);
    transfers =
        new OutgoingTransfers(
            env.store(), env.workers(), env.catalog(), env.limits(), parts.counts());
  }

  @Override
  public CompletableFuture<Response> serve(Request request) {
    ZoneState zone =
        request.message().dnsClass() == DnsClass.IN
            ? parts.table().state(request.message().name())
            : null;
    if (zone == null) {
      return refuse(request, null, Refusal.NO_SUCH_ZONE, "the zone is not configured here");
    }
    return request.message().opcode() == Header.NOTIFY
        ? notify(request, zone)
        : transfer(request, zone);
  }

  @Override
  public void badSignature(Message request, InetAddress client, String cause) {
    noteRefusal(request, client, cause);
  }

  /** Logs and counts a request that was turned away, and shows it in its zone's status. */
  public void noteRefusal(Message request, InetAddress client, String reason) {
    if (request.hasQuestion()) {
      noteRefusal(request, client, parts.table().state(request.name()), reason);
    }
  }

  @Override
  public boolean mayTransfer(
      Name name, InetAddress client, @Nullable Name key, Transport transport) {
    ZoneState zone = parts.table().state(name);
    return zone != null
        && zone.config().settings().allowTransfer().allows(client, key, transport == Transport.TLS);
  }

  private CompletableFuture<Response> notify(Request request, ZoneState zone) {
    ZoneConfig config = zone.config();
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
      strangers.post(zone.name(), request.client());
      return refuse(request, zone, Refusal.PROHIBITED, objection);
    }
    parts.counts().notifiesReceived(true).increment();
    notifies.post(zone.name(), new Trigger.Notified(sender));
    request.reply().writer().setFlag(Header.AA);
    request.reply().finish(Rcode.NOERROR);
    return completedFuture(SINGLE);
  }

  private CompletableFuture<Response> transfer(Request request, ZoneState zone) {
    if (!allows(zone.config().settings().allowTransfer(), request)) {
      String key = request.key() == null ? " without a key" : " with key " + request.key();
      return refuse(request, zone, Refusal.PROHIBITED, "allow-transfer does not list it" + key);
    }
    Moment now = parts.clock().now();
    Catalog.Entry entry = zone.at(now).entry(now);
    if (entry instanceof Catalog.Unavailable why) {
      return refuse(request, null, why.refusal(), why.refusal().text());
    }
    ZoneOptions.add(request.reply(), (Catalog.Served) entry, parts.clock().shown());
    return transfers.serve(
        request, zone.copy(), busy -> refuse(request, zone, Refusal.failure(busy), busy));
  }

  /** With a zone, the refusal also shows in that zone's status. */
  private CompletableFuture<Response> refuse(
      Request request, @Nullable ZoneState zone, Refusal refusal, String reason) {
    noteRefusal(request.message(), request.client(), zone, reason);
    request.reply().refuse(refusal);
    return completedFuture(SINGLE);
  }

  private void noteRefusal(
      Message request, InetAddress client, @Nullable ZoneState zone, String reason) {
    boolean notify = request.opcode() == Header.NOTIFY;
    boolean update = request.opcode() == Header.UPDATE;
    String what = notify ? "NOTIFY" : update ? "UPDATE" : Type.toText(request.type());
    if (notify) {
      parts.counts().notifiesReceived(false).increment();
    } else if (update) {
      parts.counts().updates(UpdateResult.REFUSED).increment();
    } else if (request.type() == Type.AXFR || request.type() == Type.IXFR) {
      parts.counts().transfersRefused().increment();
    }
    refusalLog.warn(
        "{} {} from {} was refused: {}", request.name(), what, Addresses.format(client), reason);
    if (zone != null) {
      refusals.post(
          zone.name(),
          new Remarks.Refused(what, Addresses.format(client), env.clock().instant(), reason));
    }
  }

  private static boolean allows(AccessList list, Request request) {
    return list.allows(request.client(), request.key(), request.transport() == Transport.TLS);
  }
}
