package org.zoneferry.replication;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.loop.Futures;
import org.zoneferry.store.Hold;
import org.zoneferry.store.TransferSummary;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.IncomingTransfer;
import org.zoneferry.transfer.PeerException;
import org.zoneferry.transfer.Received;
import org.zoneferry.transfer.SerialQuery;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneEditor;
import org.zoneferry.zone.ZoneProblem;
import org.zoneferry.zone.ZoneTooLargeException;

/**
 * One round of a secondary's primaries. They are asked in turn until one has something newer, so
 * that a dead or outdated one hides no other.
 */
final class PrimaryPoll {
  private static final Logger LOG = LoggerFactory.getLogger(PrimaryPoll.class);
  private static final int MAX_WARNINGS = 10;

  private final Replica replica;
  private final Environment env;
  private final Trigger trigger;
  private final Name name;
  private final @Nullable Zone current;
  private final Deque<Peer> unasked = new ArrayDeque<>(2);
  private final boolean severalPrimaries;
  private final List<String> errors = new ArrayList<>();

  /** A primary whose older serial will do, if no other has anything better. */
  private @Nullable Peer lastResort;

  private boolean sawCurrent;
  private boolean sawHeld;
  private boolean missedNewer;

  PrimaryPoll(Replica replica, List<Peer> primaries, Trigger trigger) {
    this.replica = replica;
    this.trigger = trigger;
    env = replica.env();
    name = replica.name();
    current = replica.zone();
    severalPrimaries = primaries.size() > 1;
    for (Peer peer : replica.primaries().healthyFirst(primaries)) {
      if (isNotifier(peer)) {
        unasked.addFirst(peer);
      } else {
        unasked.addLast(peer);
      }
    }
  }

  CompletableFuture<Outcome> run() {
    Peer peer = unasked.poll();
    if (peer != null) {
      return settle(peer, ask(peer));
    }
    Peer outdated = lastResort;
    lastResort = null;
    if (outdated != null && !sawHeld && (!sawCurrent || replica.hold() != null)) {
      errors.clear();
      return settle(outdated, transferFull(outdated, null));
    }
    return completedFuture(verdict());
  }

  /** An empty outcome means that the round goes on. */
  private CompletableFuture<Outcome> settle(
      Peer peer, CompletableFuture<Optional<Outcome>> attempt) {
    return attempt
        .exceptionally(failure -> blame(peer, failure))
        .thenCompose(
            outcome -> {
              if (outcome.isEmpty()) {
                return run();
              }
              if (!unasked.isEmpty() && !(outcome.get() instanceof Outcome.Unchanged)) {
                replica.checks().request(new Trigger.Routine(false)); // another may be newer still
              }
              return completedFuture(outcome.get());
            });
  }

  private Outcome verdict() {
    Hold hold = replica.hold();
    if (missedNewer || !(sawCurrent || sawHeld)) {
      return new Outcome.Failed(String.join("; ", errors));
    }
    return sawHeld && hold != null
        ? new Outcome.Held(ZoneStatus.explain(hold))
        : new Outcome.Unchanged("serial " + requireNonNull(current).serial() + " is current");
  }

  private CompletableFuture<Optional<Outcome>> ask(Peer peer) {
    boolean forced = trigger instanceof Trigger.Command command && command.force();
    if (forced || (current == null && replica.hold() == null)) {
      return transferFull(peer, null);
    }
    if (isNotifier(peer)
        && mayAskForDeltas()
        && replica.hold() == null
        && !replica.schedule().isExpired()) {
      return transferDeltas(peer, false); // the answer to an IXFR tells the serial too
    }
    return call(peer, new SerialQuery(name, peer.key(), env.clock()))
        .thenCompose(
            answer -> {
              if (!isWanted(peer, answer.serial(), answer.expires())) {
                return completedFuture(Optional.empty());
              }
              missedNewer = true;
              return mayAskForDeltas()
                  ? transferDeltas(peer, true)
                  : transferFull(peer, ourSerial());
            });
  }

  /** Takes note of a primary's serial, and returns whether to fetch that version now. */
  private boolean isWanted(Peer peer, Serial serial, @Nullable Instant peerExpiry) {
    replica.primaries().saw(peer, serial);
    Hold hold = replica.hold();
    boolean held = hold != null && serial.equals(hold.serial());
    if (held || serial.equals(ourSerial())) {
      sawHeld |= held;
      sawCurrent |= !held;
      replica.schedule().confirm(peerExpiry);
      return false;
    }
    boolean newer = current == null || serial.isNewerThan(current.serial());
    if (newer && (hold == null || !severalPrimaries || serial.isNewerThan(hold.serial()))) {
      return true;
    }
    if (newer || replica.schedule().isExpired()) {
      lastResort = peer;
    }
    if (!newer) {
      note(
          peer,
          "has serial "
              + serial
              + ", which is not newer than our "
              + ourSerial()
              + ": raise the serial there, or take its version with refresh --full");
    }
    return false;
  }

  /** Whatever goes wrong with an IXFR, the whole zone is tried at once. */
  private CompletableFuture<Optional<Outcome>> transferDeltas(Peer peer, boolean peerIsUp) {
    IncomingTransfer transfer =
        IncomingTransfer.incremental(
            requireNonNull(current), env.sizeLimit(), peer.key(), env.clock());
    return call(peer, transfer)
        .thenCompose(result -> take(peer, result))
        .exceptionallyCompose(
            failure -> {
              Throwable cause = Futures.cause(failure);
              boolean worthAnAxfr =
                  cause instanceof PeerException fault
                      ? peerIsUp || !fault.isUnreachable()
                      : cause instanceof BadDeltas || cause instanceof ZoneTooLargeException;
              if (!worthAnAxfr) {
                return failedFuture(cause);
              }
              LOG.info(
                  "{} IXFR from {} is of no use, so AXFR follows: {}",
                  name,
                  peer,
                  cause.getMessage());
              replica.counts().ixfrFallbacks().increment();
              return transferFull(peer, ourSerial());
            });
  }

  private CompletableFuture<Optional<Outcome>> transferFull(Peer peer, @Nullable Serial toBeat) {
    return call(peer, IncomingTransfer.full(name, toBeat, env.sizeLimit(), peer.key(), env.clock()))
        .thenCompose(result -> take(peer, result));
  }

  private CompletableFuture<Optional<Outcome>> take(Peer peer, IncomingTransfer.Result result) {
    Received received = result.received();
    if (received instanceof Received.NothingNewer) {
      isWanted(peer, received.serial(), result.expires());
      if (missedNewer) {
        note(
            peer,
            "announced a newer serial, but transfers serial "
                + received.serial()
                + ": check its copy of the zone");
      }
      return completedFuture(Optional.empty());
    }
    missedNewer = true;
    replica.primaries().saw(peer, received.serial());
    boolean incremental = received instanceof Received.Deltas;
    TransferSummary summary =
        new TransferSummary(
            incremental,
            peer.toString(),
            env.now(),
            result.records(),
            result.octets(),
            result.elapsed().toMillis());
    Candidate.Transferred origin = new Candidate.Transferred(summary, result.expires());
    return env.compute(result.records(), () -> assemble(received, origin))
        .thenCompose(candidate -> Publisher.offer(replica, candidate))
        .thenApply(
            outcome -> {
              if (!(outcome instanceof Outcome.Failed failed)) {
                replica.counts().received(incremental).increment();
                return Optional.of(outcome);
              }
              if (incremental) {
                throw new BadDeltas(failed.message());
              }
              replica.primaries().failed(peer, failed.message());
              errors.add(failed.message());
              return Optional.empty();
            });
  }

  private Candidate assemble(Received received, Candidate.Transferred origin)
      throws InvalidZoneException {
    String source = origin.summary().type() + " from " + origin.summary().from();
    if (received instanceof Received.WholeZone whole) {
      return new Candidate(
          whole.builder().build(), null, source, origin, describe(whole.builder().warnings()));
    }
    Received.Deltas changes = (Received.Deltas) received;
    try {
      ZoneEditor editor = new ZoneEditor(requireNonNull(current));
      for (Delta delta : changes.deltas()) {
        editor.apply(delta);
      }
      Zone zone = editor.result();
      env.sizeLimit().check(zone.recordCount(), zone.size());
      return new Candidate(
          zone, Change.of(editor.netChange()), source, origin, describe(changes.warnings()));
    } catch (InvalidZoneException e) {
      throw new BadDeltas(requireNonNull(e.getMessage()));
    }
  }

  /** Only what a peer caused is put down to it; any other failure ends the round. */
  private Optional<Outcome> blame(Peer peer, Throwable failure) {
    Throwable cause = Futures.cause(failure);
    missedNewer |= isNotifier(peer); // it said that it had news
    if (cause instanceof PeerException) {
      note(peer, requireNonNull(cause.getMessage()));
    } else if (cause instanceof InvalidZoneException) {
      note(peer, "sent an invalid zone (" + cause.getMessage() + "): correct it there");
    } else if (cause instanceof ZoneTooLargeException) {
      note(peer, "sent too much; " + cause.getMessage());
    } else {
      throw new CompletionException(cause);
    }
    return Optional.empty();
  }

  private void note(Peer peer, String what) {
    replica.primaries().failed(peer, what);
    errors.add(peer + " " + what);
  }

  private <T> CompletableFuture<T> call(Peer peer, Exchange<T> exchange) {
    return replica.checks().call(peer, exchange);
  }

  private boolean isNotifier(Peer peer) {
    return trigger instanceof Trigger.Notified notified && peer.equals(notified.sender());
  }

  private boolean mayAskForDeltas() {
    return current != null && replica.config().settings().requestIxfr();
  }

  private @Nullable Serial ourSerial() {
    return current == null ? null : current.serial();
  }

  private static List<String> describe(List<ZoneProblem> warnings) {
    return warnings.isEmpty()
        ? List.of()
        : warnings.stream().limit(MAX_WARNINGS).map(ZoneProblem::toString).toList();
  }

  /** Deltas that arrived whole but do not lead to a good zone. */
  private static final class BadDeltas extends RuntimeException {
    private static final long serialVersionUID = 1;

    BadDeltas(String message) {
      super(message, null, false, false);
    }
  }
}
