package org.zoneferry.dynamic;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.zoneferry.answer.Request;
import org.zoneferry.answer.Transport;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Limits;
import org.zoneferry.config.UpdateRule;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Refusal;
import org.zoneferry.loop.Futures;
import org.zoneferry.net.RequestService;
import org.zoneferry.replication.PeerRequests;
import org.zoneferry.replication.Replicator;
import org.zoneferry.replication.state.ZoneState;
import org.zoneferry.transfer.UpdateResult;
import org.zoneferry.update.Permission;
import org.zoneferry.update.Update;
import org.zoneferry.update.UpdateMessage;
import org.zoneferry.update.UpdateRefused;

/**
 * Answers UPDATE messages. It runs on the query threads, and lets into the queue only what is well
 * formed and allowed.
 */
public final class UpdateService implements RequestService {
  /** A request takes some ten times its length on the heap. */
  private static final long MAX_QUEUED_OCTETS =
      Math.min(4L << 20, Runtime.getRuntime().maxMemory() / 128);

  private final Replicator replicator;
  private final PeerRequests refusals;
  private final Updater updater;
  private final Forwarder forwarder;
  private final Supplier<Limits> limits;
  private final Repeats repeats;
  private final AtomicInteger queued = new AtomicInteger();
  private final AtomicLong queuedOctets = new AtomicLong();

  public UpdateService(
      Replicator replicator,
      PeerRequests refusals,
      Updater updater,
      Forwarder forwarder,
      Supplier<Limits> limits) {
    this.replicator = replicator;
    this.refusals = refusals;
    this.updater = updater;
    this.forwarder = forwarder;
    this.limits = limits;
    repeats = new Repeats(() -> replicator.now().steady());
  }

  @Override
  public CompletableFuture<Response> serve(Request request) {
    Message message = request.message();
    ZoneState zone =
        message.dnsClass() == DnsClass.IN ? replicator.table().state(message.name()) : null;
    List<UpdateRule> rules = zone == null ? List.of() : zone.config().settings().allowUpdate();
    Permission permission =
        new Permission(
            rules, request.client(), request.key(), request.transport() == Transport.TLS);
    String unknownKey = request.reply().signatureFailure();
    if (unknownKey != null
        && (zone == null || !zone.config().isSecondary() || permission.isNone())) {
      note(request, unknownKey);
      request.reply().finish(Rcode.NOTAUTH);
    } else if (zone == null) {
      note(request, "the zone is not configured here" + nearestZone(message.name()));
      request.reply().refuse(Refusal.NO_SUCH_ZONE);
    } else if (permission.isNone()) {
      note(
          request,
          rules.isEmpty() ? "the zone has no allow-update" : "no rule of allow-update matches it");
      request.reply().refuse(Refusal.PROHIBITED);
    } else {
      return admit(request, zone, permission);
    }
    return completedFuture(new Single());
  }

  private CompletableFuture<Response> admit(
      Request request, ZoneState zone, Permission permission) {
    int octets = request.message().length();
    boolean tooMany = queued.incrementAndGet() > limits.get().updateQueue();
    boolean tooLarge = queuedOctets.addAndGet(octets) > MAX_QUEUED_OCTETS;
    CompletableFuture<?> done;
    try {
      if (tooMany || tooLarge) {
        throw new UpdateRefused(
            Rcode.REFUSED, "too many updates are waiting (limits.update-queue): try again");
      }
      Update update = permission.apply(UpdateMessage.parse(request.message(), author(request)));
      done = zone.config().isSecondary() ? forward(request, zone) : publish(request, zone, update);
    } catch (UpdateRefused | RuntimeException e) {
      done = failedFuture(e);
    }
    return done.handle(
        (nothing, failure) -> {
          queued.decrementAndGet();
          queuedOctets.addAndGet(-octets);
          if (failure != null) {
            refuse(request, Futures.cause(failure));
          }
          return new Single();
        });
  }

  private CompletableFuture<?> publish(Request request, ZoneState zone, Update update) {
    return repeats
        .once(request, () -> updater.submit(zone.name(), update))
        .thenRun(
            () -> {
              replicator.counts().updates(UpdateResult.APPLIED).increment();
              request.reply().finish(Rcode.NOERROR);
            });
  }

  private CompletableFuture<?> forward(Request request, ZoneState zone) {
    return forwarder
        .forward(zone.config(), request)
        .thenAccept(
            response -> {
              replicator.counts().updates(UpdateResult.FORWARDED).increment();
              request.reply().relay(response);
            });
  }

  private void refuse(Request request, Throwable cause) {
    UpdateRefused refusal =
        cause instanceof UpdateRefused known
            ? known
            : new UpdateRefused(Rcode.SERVFAIL, "local fault: " + cause);
    if (refusal.isOfPrerequisite()) {
      replicator.counts().updates(UpdateResult.PREREQUISITE).increment();
    } else {
      note(request, refusal.reason());
    }
    // The log has the details of a local fault, which may name files.
    request
        .reply()
        .refuse(
            Refusal.of(refusal.rcode(), refusal.rcode() == Rcode.SERVFAIL ? "" : refusal.reason()));
  }

  private void note(Request request, String reason) {
    String key =
        request.key() != null
            ? "with key " + request.key() + ", "
            : request.message().isSigned() ? "" : "without a key, ";
    refusals.noteRefusal(request.message(), request.client(), key + reason);
  }

  /** Clients often name a host, or a zone that is only a subdomain here. */
  private String nearestZone(Name asked) {
    for (Name name = asked; !name.isRoot(); ) {
      name = name.parent();
      if (replicator.table().state(name) != null) {
        return "; the nearest that is, is " + name;
      }
    }
    return "";
  }

  private static String author(Request request) {
    String address = Addresses.format(request.client());
    return request.key() == null ? address : "key " + request.key() + " from " + address;
  }
}
