package org.zoneferry.replication.source;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Serial;
import org.zoneferry.loop.Futures;
import org.zoneferry.net.Quirk;
import org.zoneferry.replication.timing.Vouch;
import org.zoneferry.store.Hold;
import org.zoneferry.transfer.Expiry;
import org.zoneferry.transfer.IncomingTransfer;
import org.zoneferry.transfer.LocalFaultException;
import org.zoneferry.transfer.PeerException;
import org.zoneferry.transfer.Received;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.ZoneTooLargeException;

/**
 * One round of a secondary's primaries. They are asked in turn until one has something newer, so
 * that a dead or outdated one hides no other. Whatever fails is followed by the next best way to
 * ask: at once, or after the other primaries if it used up its time.
 */
final class PrimaryPoll implements Source {
  private static final Logger LOG = LoggerFactory.getLogger(PrimaryPoll.class);

  private enum Way {
    SERIAL_CHECK,
    IXFR,
    AXFR
  }

  /**
   * One request to make.
   *
   * @param toBeat an AXFR stops at its first SOA unless that is newer than this
   * @param announced whether the peer has just shown the serial that is to be fetched
   * @param proves what is wrong with the peer if this works
   */
  private record Attempt(
      Peer peer, Way way, @Nullable Serial toBeat, boolean announced, @Nullable Quirk proves) {}

  private final Sources tools;
  private final Inquiry inquiry;
  private final PrimaryCalls calls;
  private final @Nullable Serial ours;
  private final @Nullable Hold hold;
  private final Deque<Attempt> plan = new ArrayDeque<>(2);
  private final List<Attempt> afterTheOthers = new ArrayList<>();

  /** The primaries whose older serials will do if nobody has anything better, the newest first. */
  private final List<PrimaryNote> lastResorts = new ArrayList<>();

  /** The primaries that have news which has not arrived. */
  private final Set<Peer> owing = new HashSet<>();

  private final Map<Peer, String> errors = new LinkedHashMap<>();
  private List<PrimaryNote> notes;
  private @Nullable Attempt last;
  private @Nullable LocalFaultException localFault;
  private boolean lastWasDeltas;
  private boolean sawCurrent;
  private boolean sawHeld;

  PrimaryPoll(Sources tools, Inquiry inquiry) {
    this.tools = tools;
    this.inquiry = inquiry;
    calls = new PrimaryCalls(tools, inquiry);
    ours = inquiry.copy().sourceSerial();
    hold = inquiry.copy().hold();
    notes = inquiry.primaries();
    List<PrimaryNote> order = new ArrayList<>(notes);
    order.sort(
        Comparator.comparing(note -> isNotifier(note.peer()) ? 0 : note.error() == null ? 1 : 2));
    order.forEach(note -> plan.add(opening(note.peer())));
  }

  @Override
  public CompletableFuture<Discovery> find() {
    Attempt attempt = next();
    last = attempt;
    lastWasDeltas = false;
    if (attempt == null) {
      return completedFuture(verdict());
    }
    return make(attempt)
        .exceptionally(failure -> fallBack(attempt, Futures.cause(failure)))
        .thenCompose(found -> found.isPresent() ? completedFuture(found.get()) : find());
  }

  @Override
  public CompletableFuture<Discovery> findAnother(String rejection) {
    Attempt attempt = requireNonNull(last);
    if (lastWasDeltas) {
      plan.addFirst(axfrAfter(attempt, rejection, null));
    } else {
      blame(attempt.peer, rejection);
      errors.put(attempt.peer, rejection); // it names the peer already
    }
    return find();
  }

  @Override
  public boolean hasMore() {
    return !plan.isEmpty();
  }

  @Override
  public void expedite() {
    calls.expedite();
  }

  private Attempt opening(Peer peer) {
    if (inquiry.trigger().isForced() || (ours == null && hold == null)) {
      return new Attempt(peer, Way.AXFR, null, false, null);
    }
    boolean hasNews =
        isNotifier(peer) && mayAskForDeltas(peer) && hold == null && !inquiry.expired();
    return hasNews || tools.peers().quirksOf(peer).contains(Quirk.NO_SERIAL_CHECK)
        ? transferAsCheck(peer, null)
        : new Attempt(peer, Way.SERIAL_CHECK, null, false, null);
  }

  /** The first SOA of a transfer gives the serial too. */
  private Attempt transferAsCheck(Peer peer, @Nullable Quirk proves) {
    return hold != null
        ? new Attempt(peer, Way.AXFR, hold.serial(), false, proves)
        : new Attempt(peer, mayAskForDeltas(peer) ? Way.IXFR : Way.AXFR, ours, false, proves);
  }

  private @Nullable Attempt next() {
    if (!plan.isEmpty()) {
      return plan.remove();
    }
    afterTheOthers.removeIf(attempt -> (sawCurrent || sawHeld) && !owing.contains(attempt.peer));
    if (!afterTheOthers.isEmpty()) {
      return afterTheOthers.remove(0);
    }
    return lastResorts.isEmpty() || sawHeld || (sawCurrent && hold == null)
        ? null
        : new Attempt(lastResorts.remove(0).peer(), Way.AXFR, null, true, null);
  }

  /** An empty result means that the round goes on. */
  private CompletableFuture<Optional<Discovery>> make(Attempt attempt) {
    Peer peer = attempt.peer;
    if (attempt.way == Way.SERIAL_CHECK) {
      return calls
          .check(peer)
          .thenApply(answer -> weigh(attempt, answer.serial(), answer.expiry()));
    }
    return (attempt.way == Way.IXFR ? calls.ixfr(peer) : calls.axfr(peer, attempt.toBeat))
        .thenCompose(result -> take(attempt, result));
  }

  private CompletableFuture<Optional<Discovery>> take(
      Attempt attempt, IncomingTransfer.Result result) {
    Serial serial = result.received().serial();
    if (result.received() instanceof Received.NothingNewer) {
      return completedFuture(weigh(attempt, serial, result.expiry()));
    }
    Vouch vouch = heard(attempt, serial, result.expiry());
    owing.add(attempt.peer);
    lastWasDeltas = result.received() instanceof Received.Deltas;
    return calls
        .assemble(attempt.peer, result)
        .thenApply(candidate -> Optional.of(new Discovery.Found(candidate, vouch)));
  }

  /** Takes note of a primary's serial, and plans to fetch that version if it is wanted. */
  private Optional<Discovery> weigh(Attempt attempt, Serial serial, @Nullable Expiry expiry) {
    Peer peer = attempt.peer;
    Vouch vouch = heard(attempt, serial, expiry);
    boolean held = hold != null && serial.equals(hold.serial());
    boolean newer = ours == null || serial.isNewerThan(ours);
    if (held || serial.equals(ours)) {
      sawHeld |= held;
      sawCurrent |= !held;
      inquiry.progress().accept(new Progress.Confirmed(vouch));
    } else if (newer && (hold == null || notes.size() == 1 || serial.isNewerThan(hold.serial()))) {
      owing.add(peer);
      plan.addFirst(
          new Attempt(peer, mayAskForDeltas(peer) ? Way.IXFR : Way.AXFR, ours, true, null));
      return Optional.empty();
    } else if (newer || inquiry.expired()) {
      int place = 0;
      while (place < lastResorts.size()
          && !serial.isNewerThan(requireNonNull(lastResorts.get(place).serial()))) {
        place++;
      }
      lastResorts.add(place, PrimaryNote.on(peer, notes));
    }
    if (attempt.announced) {
      blame(
          peer,
          "announced a newer serial, but transfers serial "
              + serial
              + ": check its copy of the zone");
    } else if (!newer && !held && !serial.equals(ours)) {
      blame(
          peer,
          "has serial %s, which is not newer than our %s: raise the serial there, or take its version with refresh --full"
              .formatted(serial, ours));
    }
    return Optional.empty();
  }

  /**
   * Only the zone's primary says every time that its copy has the whole expire time left, and only
   * then may {@code min-expire} lengthen it.
   */
  private @Nullable Vouch heard(Attempt attempt, Serial serial, @Nullable Expiry expiry) {
    Peer peer = attempt.peer;
    if (attempt.proves != null) {
      tools.peers().learn(peer, attempt.proves);
    } else if (attempt.way != Way.AXFR) {
      tools.peers().clear(peer, attempt.way == Way.IXFR ? Quirk.NO_IXFR : Quirk.NO_SERIAL_CHECK);
    }
    boolean ages = PrimaryNote.on(peer, notes).ages() || (expiry != null && !expiry.whole());
    note(new PrimaryNote(peer, serial, null, ages, tools.peers().quirksOf(peer)));
    errors.remove(peer);
    if (!attempt.announced) {
      owing.remove(peer);
    }
    return expiry == null ? null : new Vouch(calls.askedAt(), ages ? expiry.left() : null);
  }

  /** Only what a peer caused is put down to it; most other failures end the round. */
  private Optional<Discovery> fallBack(Attempt attempt, Throwable cause) {
    Peer peer = attempt.peer;
    if (cause instanceof LocalFaultException shortage) {
      localFault = shortage; // another primary may be in reach, such as one of the other family
      if (attempt.announced || isNotifier(peer)) {
        owing.add(peer);
      }
      return Optional.empty();
    }
    String what = complaint(peer, cause);
    PeerException fault = cause instanceof PeerException known ? known : null;
    boolean timedOut = fault != null && fault.isTimeout();
    boolean down = fault != null && fault.isUnreachable() && !timedOut;
    Attempt instead = null;
    if (attempt.way == Way.SERIAL_CHECK && fault != null && !down && !fault.isOfSignature()) {
      // One silence is more likely an outage, and a transfer would wait far longer for its end.
      boolean failedBefore = PrimaryNote.on(peer, inquiry.primaries()).error() != null;
      instead = timedOut && !failedBefore ? null : transferAsCheck(peer, Quirk.NO_SERIAL_CHECK);
    } else if (attempt.way == Way.IXFR
        && !down
        && !(timedOut && attempt.proves != null)
        && (lastWasDeltas || !(cause instanceof InvalidZoneException))) {
      instead =
          axfrAfter(attempt, what, fault != null && fault.isUnsupported() ? Quirk.NO_IXFR : null);
    }
    if (instead == null || timedOut || attempt.way == Way.SERIAL_CHECK) {
      blame(peer, what);
    }
    if (instead != null && timedOut) {
      afterTheOthers.add(instead);
    } else if (instead != null) {
      plan.addFirst(instead);
    }
    if (isNotifier(peer)) {
      owing.add(peer);
    }
    return Optional.empty();
  }

  private String complaint(Peer peer, Throwable cause) {
    if (cause instanceof PeerException) {
      return requireNonNull(cause.getMessage());
    }
    if (cause instanceof InvalidZoneException) {
      return "sent an invalid zone (" + cause.getMessage() + "): correct it there";
    }
    if (cause instanceof ZoneTooLargeException tooLarge
        && (lastWasDeltas || !tooLarge.isOfHeap())) {
      return "sent too much; " + cause.getMessage();
    }
    if (cause instanceof Source.Cancelled) {
      blame(peer, "was cut short by cancel"); // so the next round asks the others first
    }
    throw new CompletionException(cause);
  }

  private Attempt axfrAfter(Attempt ixfr, String cause, @Nullable Quirk proves) {
    LOG.info(
        "{} IXFR from {} is of no use, so AXFR follows: {}",
        inquiry.config().name(),
        ixfr.peer,
        cause);
    tools.counts().ixfrFallbacks().increment();
    return new Attempt(
        ixfr.peer,
        Way.AXFR,
        ours,
        ixfr.announced || lastWasDeltas,
        proves != null ? proves : ixfr.proves);
  }

  private Discovery verdict() {
    if (!owing.isEmpty() || !(sawCurrent || sawHeld)) {
      if (localFault != null && errors.isEmpty()) {
        throw new CompletionException(localFault);
      }
      String rest = localFault == null ? "" : "; local fault: " + localFault.getMessage();
      return new Discovery.Failure(String.join("; ", errors.values()) + rest);
    }
    return sawHeld && hold != null ? new Discovery.StillHeld(hold) : new Discovery.Current(null);
  }

  private void blame(Peer peer, String what) {
    PrimaryNote known = PrimaryNote.on(peer, notes);
    String all = errors.containsKey(peer) ? known.error() + "; it then " + what : what;
    errors.put(peer, peer + " " + all);
    note(new PrimaryNote(peer, known.serial(), all, known.ages(), known.quirks()));
  }

  private void note(PrimaryNote note) {
    notes = note.in(notes);
    inquiry.progress().accept(note);
  }

  private boolean isNotifier(Peer peer) {
    return inquiry.trigger() instanceof Trigger.Notified notified && peer.equals(notified.sender());
  }

  private boolean mayAskForDeltas(Peer peer) {
    return ours != null
        && inquiry.config().settings().requestIxfr()
        && !tools.peers().quirksOf(peer).contains(Quirk.NO_IXFR);
  }
}
