package org.zoneferry.replication;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.dns.Serial;
import org.zoneferry.loop.Cancellation;
import org.zoneferry.loop.Futures;
import org.zoneferry.loop.Moment;
import org.zoneferry.loop.TaskQueue;
import org.zoneferry.loop.Workers;
import org.zoneferry.replication.downstream.Secondaries;
import org.zoneferry.replication.downstream.SecondaryNote;
import org.zoneferry.replication.members.PlannedZone;
import org.zoneferry.replication.publish.Candidate;
import org.zoneferry.replication.publish.Copy;
import org.zoneferry.replication.publish.Publication;
import org.zoneferry.replication.publish.Restoration;
import org.zoneferry.replication.source.Activity;
import org.zoneferry.replication.source.Discovery;
import org.zoneferry.replication.source.Progress;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.state.Remarks;
import org.zoneferry.replication.state.ZoneState;
import org.zoneferry.replication.timing.Freshness;
import org.zoneferry.replication.timing.RefreshRules;
import org.zoneferry.replication.timing.Vouch;
import org.zoneferry.store.Compactor;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.Store;
import org.zoneferry.store.StoreException;
import org.zoneferry.zone.Zone;

/**
 * The owner of one zone's {@link ZoneState}. It takes what the parts give into the next state, in
 * {@link #become}, and keeps the store in step. All its methods are for the loop.
 */
final class Replica {
  private static final Logger LOG = LoggerFactory.getLogger(Replica.class);

  private final Parts parts;
  private final Store store;
  private final Workers workers;
  private final Showcase showcase;

  /** Whatever changes the copy runs here, so that none starts from one that is being replaced. */
  private final TaskQueue commits = new TaskQueue();

  private ZoneState state;
  private Compactor compactor;
  private boolean stopped;

  Replica(Parts parts, PlannedZone placement, boolean mayBeStored) {
    this.parts = parts;
    store = parts.env().store();
    workers = parts.env().workers();
    compactor = new Compactor(store, workers, 0);
    showcase =
        new Showcase(
            parts,
            this::sawSecondaries,
            expire -> remark(state.remarks().withSignatures(expire.orElse(null))));
    state = ZoneState.unread(placement, now());
    state = mayBeStored ? state : state.with(Copy.NONE);
  }

  ZoneState state() {
    return state;
  }

  Secondaries secondaries() {
    return showcase.secondaries();
  }

  /** Reads the stored copy, unless that is done. It fails once the replica has stopped. */
  CompletableFuture<Void> restored() {
    if (stopped || state.restored()) {
      return stopped ? failedFuture(new CancellationException()) : completedFuture(null);
    }
    return Restoration.read(store, workers, state.config(), state.placement().owner())
        .thenAccept(this::adopt)
        .thenCompose(done -> restored());
  }

  void place(PlannedZone next) {
    PlannedZone old = state.placement();
    if (!next.equals(old)) {
      become(state.placed(next));
    }
    if (!Objects.equals(next.owner(), old.owner())) {
      save();
    }
  }

  /** From now on nothing of this replica shows. */
  void stop() {
    stopped = true;
    secondaries().stop();
  }

  /** Completes when a stopped replica has made its last write. */
  CompletableFuture<?> retire() {
    return commits.add(
        () -> {
          SavedState last = state.stored(now()).saved(); // this look may notice a step
          if (!parts.clock().wasSet() || state.copy().zone() == null) {
            return completedFuture(null);
          }
          parts.storedTimes().remember(state.name(), state.freshness());
          return workers.onLoop(store.saveState(state.name(), last)).exceptionally(fault -> null);
        });
  }

  void note(Progress progress) {
    become(state.after(progress, rules(), now()));
  }

  void remark(Remarks remarks) {
    become(state.with(remarks));
  }

  void onAlarm() {
    showcase.forgetAlarm();
    become(state);
  }

  /** The stored times are on the wall clock. */
  void onClockStep() {
    become(state.with(state.freshness().dueNow(now())));
    if (state.copy().zone() != null) {
      save();
    }
  }

  /** Writes what is served to a database that has taken the place of a lost one. */
  void onStoreReset() {
    amend(copy -> copy.holding(null)); // its candidate is gone, and is fetched again
    commits
        .add(
            () ->
                stopped ? completedFuture(null) : parts.publisher().storeAgain(state.stored(now())))
        .exceptionally(this::failLocally);
  }

  /** {@code grace} is for a copy that would be expired. */
  CompletableFuture<Void> setPaused(boolean paused, Duration grace) {
    return commits.add(
        () -> {
          Copy next = state.stored(now());
          SavedState saved = next.saved().withPaused(paused);
          return workers
              .onLoop(store.saveState(state.name(), saved))
              .thenRun(
                  () ->
                      become(
                          state
                              .with(next.with(saved))
                              .with(state.freshness().withGrace(grace, now()))));
        });
  }

  /** A rejection is an outcome; a storage fault fails the future. */
  CompletableFuture<Outcome> publish(
      Candidate candidate, @Nullable Vouch vouch, Cancellation cancellation) {
    return commits.add(() -> offer(candidate, vouch, cancellation));
  }

  /** Publishes what an editor makes of the state, which stays as it is meanwhile. */
  CompletableFuture<Outcome> edit(
      Function<ZoneState, CompletableFuture<Optional<Candidate>>> editor,
      Cancellation cancellation) {
    Function<Optional<Candidate>, CompletableFuture<Outcome>> publish =
        made ->
            made.isEmpty()
                ? completedFuture(state.current())
                : offer(made.get(), null, cancellation);
    return commits
        .add(() -> editor.apply(state).thenCompose(publish))
        .whenComplete(
            (outcome, thrown) -> {
              if (thrown != null && Futures.cause(thrown) instanceof StoreException) {
                failLocally(thrown);
              }
            });
  }

  /** Takes note of a source that has no candidate. */
  Outcome settleFor(Discovery discovery) {
    if (discovery instanceof Discovery.Failure failure) {
      return new Outcome.Failed(failure.cause());
    }
    if (!state.config().isSecondary()) { // primaries confirm as they answer, each with its own time
      note(new Progress.Confirmed(null));
    }
    if (discovery instanceof Discovery.Current current) {
      amend(copy -> copy.with(copy.saved().withFingerprint(current.fingerprint())));
      return state.current();
    }
    return new Outcome.Held(((Discovery.StillHeld) discovery).hold().explain());
  }

  /** Takes note of how a check ended, with an outcome or by what it threw. */
  Outcome conclude(@Nullable Outcome ended, @Nullable Throwable thrown, boolean anotherWaits) {
    Throwable cause = thrown == null ? null : Futures.cause(thrown);
    Outcome outcome = cause == null ? requireNonNull(ended) : Faults.explain(state.name(), cause);
    ZoneState next = state.doing(anotherWaits ? new Activity.Queued() : null);
    if (stopped || state.isPaused() || Faults.gaveWay(cause)) {
      become(next.with(next.freshness().dueNow(now())));
    } else if (outcome instanceof Outcome.Failed failure) {
      fail(next, failure);
    } else {
      become(next.succeeded());
      if (outcome instanceof Outcome.Unchanged && state.copy().hold() != null) {
        amend(copy -> copy.holding(null)); // the source went back to the served version
        store.dropHold(state.name());
      }
      if (!(outcome instanceof Outcome.Done)) {
        save();
      }
    }
    return outcome;
  }

  /** The only way in which a change of state takes effect. */
  private void become(ZoneState next) {
    Moment now = now();
    ZoneState before = state;
    state = next.at(now);
    if (!stopped) {
      showcase.show(before, state, now);
    }
  }

  private CompletableFuture<Outcome> offer(
      Candidate candidate, @Nullable Vouch vouch, Cancellation cancellation) {
    if (stopped) {
      return failedFuture(new CancellationException());
    }
    Freshness freshness = state.freshnessWith(candidate, vouch, rules(), now());
    return parts
        .publisher()
        .offer(state.config(), state.with(freshness).stored(now()), candidate, cancellation)
        .thenApply(publication -> take(publication, candidate, vouch, freshness));
  }

  private Outcome take(
      Publication publication, Candidate candidate, @Nullable Vouch vouch, Freshness freshness) {
    if (candidate.change() == null) {
      parts.env().observer().built(candidate.zone());
    }
    if (publication instanceof Publication.Rejected rejected) {
      return new Outcome.Failed(rejected.cause());
    }
    if (candidate.origin() instanceof Candidate.Transferred transferred) {
      parts.counts().received(transferred.summary().incremental()).increment();
    }
    if (publication instanceof Publication.Held held) {
      become(state.with(state.copy().holding(held.hold())));
      note(new Progress.Confirmed(vouch));
      LOG.warn("{} {}", state.name(), held.hold().explain());
      return new Outcome.Held(held.hold().explain());
    }
    if (publication instanceof Publication.Same same) {
      become(state.taking(same.copy(), candidate, freshness));
      return new Outcome.Unchanged(
          state.current().message() + ": " + candidate.source() + " is the same as ours");
    }
    Publication.Published published = (Publication.Published) publication;
    become(state.taking(published.copy(), candidate, freshness));
    compactor
        .published(published.commit(), history())
        .thenAccept(folded -> folded.ifPresent(this::swapIn));
    String message = published.commit().version().describe();
    LOG.info("{} {}", state.name(), message);
    published.warnings().forEach(warning -> LOG.warn("{} {}", state.name(), warning));
    return new Outcome.Done(message);
  }

  private void swapIn(Zone folded) {
    parts.env().observer().built(folded);
    commits.add(
        () ->
            compactor
                .catchUp(folded, requireNonNull(state.copy().zone()), history())
                .thenAccept(zone -> become(state.with(state.copy().with(zone)))));
  }

  private void adopt(Restoration found) {
    Copy copy = found.copy();
    Freshness stored = parts.storedTimes().recall(state.name(), copy.saved(), now());
    Freshness freshness = rules().restored(copy.soa(), stored.lastGood(), stored.expires(), now());
    compactor = new Compactor(store, workers, found.changes());
    if (found.damage() != null) {
      fail(state.with(copy).with(freshness), Faults.local(found.damage()));
      return;
    }
    become(state.with(copy).with(freshness));
    if (copy.zone() != null) {
      parts.env().observer().built(copy.zone());
      if (parts.clock().wasSet()
          || !Objects.equals(copy.saved().owner(), state.placement().owner())) {
        save();
      }
    }
  }

  /** A serial that a secondary got elsewhere must never be the start of an IXFR. */
  private void sawSecondaries(List<SecondaryNote> notes) {
    remark(state.remarks().withSecondaries(notes));
    for (SecondaryNote note : notes) {
      Serial serial = note.serial();
      if (note.ahead() && serial != null && !state.copy().saved().serials().wasReused(serial)) {
        amend(
            copy ->
                copy.with(copy.saved().withSerials(copy.saved().serials().withForeign(serial))));
        save();
      }
    }
  }

  /** Changes what need not be durable at once. */
  private void amend(UnaryOperator<Copy> change) {
    betweenCommits(() -> become(state.with(change.apply(state.copy()))));
  }

  /** It need not be waited for: an older state only expires sooner. */
  private void save() {
    betweenCommits(
        () ->
            workers
                .onLoop(store.saveState(state.name(), state.stored(now()).saved()))
                .exceptionally(this::failLocally));
  }

  private void betweenCommits(Runnable action) {
    commits.add(
        () -> {
          if (!stopped && state.restored()) {
            action.run();
          }
          return completedFuture(true);
        });
  }

  private void fail(ZoneState from, Outcome.Failed failure) {
    if (!failure.equals(from.checking().failure())) {
      LOG.warn("{} {}", from.name(), failure.message());
    }
    parts.counts().failures(failure.local()).increment();
    become(from.failed(failure, rules(), now()));
  }

  private @Nullable Void failLocally(Throwable thrown) {
    if (!stopped && state.checking().failure() == null) {
      fail(state, Faults.explain(state.name(), Futures.cause(thrown)));
    }
    return null;
  }

  private RefreshRules rules() {
    ZoneConfig config = state.config();
    return new RefreshRules(config.settings().timers(), config.isSecondary(), parts.env().random());
  }

  private Compactor.Bounds history() {
    ZoneSettings.History history = state.config().settings().history();
    return new Compactor.Bounds(history.maxVersions(), history.maxSize());
  }

  private Moment now() {
    return parts.clock().now();
  }
}
