package org.zoneferry.replication;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.dns.Serial;
import org.zoneferry.loop.Cancellation;
import org.zoneferry.loop.Futures;
import org.zoneferry.loop.TaskQueue;
import org.zoneferry.replication.downstream.Secondaries;
import org.zoneferry.replication.downstream.SecondaryNote;
import org.zoneferry.replication.members.Placement;
import org.zoneferry.replication.publish.Candidate;
import org.zoneferry.replication.publish.Compactor;
import org.zoneferry.replication.publish.Copy;
import org.zoneferry.replication.publish.Publication;
import org.zoneferry.replication.publish.Restoration;
import org.zoneferry.replication.source.Activity;
import org.zoneferry.replication.source.Discovery;
import org.zoneferry.replication.source.Inquiry;
import org.zoneferry.replication.source.Progress;
import org.zoneferry.replication.source.Source;
import org.zoneferry.replication.source.Trigger;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.state.Remarks;
import org.zoneferry.replication.state.ZoneState;
import org.zoneferry.replication.status.SignatureWatch;
import org.zoneferry.replication.timing.Freshness;
import org.zoneferry.replication.timing.Moment;
import org.zoneferry.replication.timing.RefreshRules;
import org.zoneferry.replication.timing.Vouch;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.Store;
import org.zoneferry.store.Version;
import org.zoneferry.zone.Zone;

/**
 * The owner of one zone's {@link ZoneState}. It hands values to the parts, and takes what they give
 * back into the next state, in {@link #become}. All its methods are for the loop.
 */
final class Replica {
  private static final Logger LOG = LoggerFactory.getLogger(Replica.class);

  private final Parts parts;
  private final Showcase showcase;

  /** Checks and commands, which run one at a time. */
  private final TaskQueue tasks = new TaskQueue();

  /** Writes to the store, so that none is made from a state that another is about to replace. */
  private final TaskQueue commits = new TaskQueue();

  private final CheckQueue checks;
  private ZoneState state;
  private Compactor compactor;
  private @Nullable Check running;
  private boolean stopped;

  private record Check(Source source, Cancellation cancellation) {}

  Replica(Parts parts, Placement placement) {
    this.parts = parts;
    Environment env = parts.env();
    state = ZoneState.unread(placement, now());
    checks = new CheckQueue(parts, tasks, this::runCheck);
    compactor = new Compactor(env.store(), env.workers(), 0);
    SignatureWatch signatures =
        new SignatureWatch(
            env.workers(),
            env.clock(),
            expire -> remark(state.remarks().withSignatures(expire.orElse(null))));
    showcase =
        new Showcase(parts, new Secondaries(parts.outreach(), this::sawSecondaries), signatures);
  }

  ZoneState state() {
    return state;
  }

  Secondaries secondaries() {
    return showcase.secondaries();
  }

  /**
   * Brings the zone into service once an earlier replica of it has stopped. The future completes
   * when all that this server has of it locally is served.
   */
  CompletableFuture<?> start(CompletableFuture<?> predecessor, boolean mayBeStored) {
    CompletableFuture<?> local = predecessor;
    if (mayBeStored) {
      tasks.add(() -> predecessor);
      local = tasks.add(this::restored).exceptionally(retriedByTheCheck -> null);
    } else {
      state = state.with(Copy.NONE);
    }
    secondaries().follow(state.config().settings().secondaries(), null, false);
    CompletableFuture<Outcome> checked = check(new Trigger.Routine(true));
    return state.config().isSecondary() ? local : checked;
  }

  void place(Placement next) {
    Placement old = state.placement();
    if (next.equals(old)) {
      return;
    }
    become(state.placed(next));
    if (!Objects.equals(next.owner(), old.owner())) {
      tasks.addUrgent(() -> restored().thenRun(this::save));
    }
    if (!next.config().equals(old.config()) || !Objects.equals(next.produced(), old.produced())) {
      interrupt(new CancellationException());
      boolean review = !next.config().settings().guard().equals(old.config().settings().guard());
      check(review && state.copy().hold() != null ? new Trigger.Review() : new Trigger.Signal());
    }
  }

  /** Ends this replica for good. The future completes when its last task has ended. */
  CompletableFuture<?> stop() {
    stopped = true;
    interrupt(new CancellationException());
    secondaries().follow(List.of(), null, false);
    return tasks.idle();
  }

  CompletableFuture<Outcome> check(Trigger trigger) {
    if (running == null) {
      become(state.doing(new Activity.Queued()));
    } else if (trigger.isUrgent()) {
      running.source.expedite();
    }
    return checks.request(trigger, state.config().source());
  }

  /** Ends the check that is under way, if one is. */
  void interrupt(CancellationException why) {
    if (running != null) {
      running.cancellation.cancel(why);
    }
  }

  /** Runs an operator's command next, in place of the check that is under way. */
  <T> CompletableFuture<T> exclusively(Supplier<CompletableFuture<T>> command) {
    CompletableFuture<T> result =
        tasks.addUrgent(() -> restored().thenCompose(ready -> command.get()));
    interrupt(new CancellationException());
    return result;
  }

  /** Looks at the zone as soon as the task under way has ended. */
  <T> CompletableFuture<T> whenIdle(Supplier<T> look) {
    return tasks.addUrgent(() -> completedFuture(look.get()));
  }

  void onAlarm() {
    showcase.forgetAlarm();
    boolean due = !now().steady().isBefore(state.freshness().nextCheck());
    if (due && state.checking().activity() == null && !state.isPaused()) {
      check(new Trigger.Routine(false));
    }
    become(state);
  }

  /** The alarm and the stored times are on the wall clock. */
  void onClockStep() {
    if (state.copy().zone() != null) {
      save();
    }
    state = state.with(state.freshness().dueNow(now()));
    onAlarm();
  }

  /** Writes what is served to a database that has taken the place of a lost one. */
  void onStoreReset() {
    exclusively(() -> commits.add(this::storeAgain)).exceptionally(this::failLocally);
  }

  void remark(Remarks remarks) {
    become(state.with(remarks));
  }

  /** Call it within {@link #exclusively}. {@code grace} is for a copy that would be expired. */
  CompletableFuture<Void> setPaused(boolean paused, Duration grace) {
    return commits.add(
        () -> {
          SavedState saved = state.saved(now()).withPaused(paused);
          return onLoop(parts.env().store().saveState(state.name(), saved))
              .thenRun(
                  () ->
                      become(
                          state
                              .with(state.copy().with(saved))
                              .with(state.freshness().withGrace(grace, now()))));
        });
  }

  /** Call it within a task. A rejection is an outcome; a storage fault fails the future. */
  CompletableFuture<Outcome> publish(
      Candidate candidate, @Nullable Vouch vouch, Cancellation cancellation) {
    return commits.add(
        () -> {
          Freshness freshness = state.freshnessWith(candidate, vouch, rules(), now());
          Copy before = state.copy().with(state.with(freshness).saved(now()));
          return parts
              .publisher()
              .offer(state.config(), before, candidate, cancellation)
              .thenApply(publication -> take(publication, candidate, vouch, freshness));
        });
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
      become(
          state
              .with(state.copy().holding(held.hold()))
              .after(new Progress.Confirmed(vouch), rules(), now()));
      LOG.warn("{} {}", state.name(), held.hold().explain());
      return new Outcome.Held(held.hold().explain());
    }
    if (publication instanceof Publication.Same same) {
      become(state.with(same.copy()).with(freshness));
      return new Outcome.Unchanged(
          "serial "
              + state.copy().serial()
              + " is current: "
              + candidate.source()
              + " is the same as ours");
    }
    Publication.Published published = (Publication.Published) publication;
    become(state.with(published.copy()).with(freshness).succeeded());
    compactor
        .published(published, state.config().settings().history())
        .thenAccept(folded -> folded.ifPresent(this::swapIn));
    String message = requireNonNull(published.copy().version()).describe();
    LOG.info("{} {}", state.name(), message);
    published.copy().warnings().forEach(warning -> LOG.warn("{} {}", state.name(), warning));
    return new Outcome.Done(message);
  }

  private void swapIn(Zone folded) {
    parts.env().observer().built(folded);
    tasks.add(
        () ->
            compactor
                .catchUp(
                    folded,
                    requireNonNull(state.copy().zone()),
                    state.config().settings().history())
                .thenAccept(zone -> become(state.with(state.copy().with(zone)))));
  }

  private CompletableFuture<Outcome> runCheck(Trigger trigger) {
    return restored().thenCompose(ready -> ask(trigger)).handle(this::conclude);
  }

  private CompletableFuture<Outcome> ask(Trigger trigger) {
    if (state.isPaused()) {
      return completedFuture(
          trigger instanceof Trigger.Command
              ? new Outcome.Failed("the zone is paused: resume it first")
              : new Outcome.Unchanged("the zone is paused"));
    }
    Cancellation cancellation = new Cancellation();
    Copy copy = trigger instanceof Trigger.Review ? state.copy().holding(null) : state.copy();
    boolean expired = state.freshness().hasRunOut(now());
    Consumer<Progress> progress =
        news -> {
          if (running != null && running.cancellation == cancellation) {
            become(state.after(news, rules(), now()));
          }
        };
    Inquiry inquiry =
        new Inquiry(
            state.config(),
            copy,
            expired,
            state.checking().primaries(),
            trigger,
            cancellation,
            progress);
    Check check =
        new Check(parts.sources().open(inquiry, state.placement().produced()), cancellation);
    running = check;
    return check
        .source
        .find()
        .thenCompose(found -> actOn(found, check))
        .thenCompose(outcome -> reshape(outcome, check));
  }

  private CompletableFuture<Outcome> actOn(Discovery discovery, Check check) {
    if (discovery instanceof Discovery.Found found) {
      return publish(found.candidate(), found.vouch(), check.cancellation)
          .thenCompose(
              outcome -> {
                if (outcome instanceof Outcome.Failed rejection) {
                  return check
                      .source
                      .findAnother(rejection.message())
                      .thenCompose(next -> actOn(next, check));
                }
                if (check.source.hasMore()) {
                  check(new Trigger.Routine(false)); // another primary may be newer still
                }
                return completedFuture(outcome);
              });
    }
    if (discovery instanceof Discovery.Failure failure) {
      return completedFuture(new Outcome.Failed(failure.cause()));
    }
    if (!state.config().isSecondary()) { // primaries confirm as they answer, each with its own time
      become(state.after(new Progress.Confirmed(null), rules(), now()));
    }
    if (discovery instanceof Discovery.Current current) {
      become(
          state.with(
              state.copy().with(state.copy().saved().withFingerprint(current.fingerprint()))));
      return completedFuture(
          new Outcome.Unchanged("serial " + state.copy().serial() + " is current"));
    }
    return completedFuture(new Outcome.Held(((Discovery.StillHeld) discovery).hold().explain()));
  }

  /** Settings that shape the zone apply even if its source has nothing new. */
  private CompletableFuture<Outcome> reshape(Outcome outcome, Check check) {
    Candidate reshaped =
        outcome instanceof Outcome.Held ? null : Candidate.reshaped(state.config(), state.copy());
    return reshaped == null
        ? completedFuture(outcome)
        : publish(reshaped, null, check.cancellation)
            .thenApply(result -> outcome instanceof Outcome.Failed ? outcome : result);
  }

  private Outcome conclude(@Nullable Outcome ended, @Nullable Throwable thrown) {
    running = null;
    Throwable cause = thrown == null ? null : Futures.cause(thrown);
    Outcome outcome = cause == null ? requireNonNull(ended) : Faults.explain(state.name(), cause);
    ZoneState next = state.doing(checks.hasWaiting() ? new Activity.Queued() : null);
    if (stopped || state.isPaused() || Faults.gaveWay(cause)) {
      become(next.with(next.freshness().dueNow(now())));
    } else if (outcome instanceof Outcome.Failed failure) {
      fail(next, failure);
    } else {
      if (outcome instanceof Outcome.Unchanged && next.copy().hold() != null) {
        next = next.with(next.copy().holding(null)); // the source went back to the served version
        parts.env().store().dropHold(state.name());
      }
      become(next.succeeded());
      if (!(outcome instanceof Outcome.Done)) {
        save();
      }
    }
    return outcome;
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

  /** Reads the stored copy, unless that is done. It fails once the replica has stopped. */
  private CompletableFuture<Void> restored() {
    if (stopped || state.restored()) {
      return stopped ? failedFuture(new CancellationException()) : completedFuture(null);
    }
    Environment env = parts.env();
    return Restoration.read(env.store(), env.workers(), state.config(), state.placement().owner())
        .thenAccept(this::adopt)
        .thenCompose(done -> restored());
  }

  private void adopt(Restoration found) {
    Copy copy = found.copy();
    Freshness stored =
        parts.clock().recall(state.name(), copy.saved().lastGood(), copy.saved().expires());
    ZoneState next =
        state
            .with(copy)
            .with(rules().restored(copy.soa(), stored.lastGood(), stored.expires(), now()));
    compactor = new Compactor(parts.env().store(), parts.env().workers(), found.changes());
    if (found.damage() != null) {
      fail(next, Faults.local(found.damage()));
      return;
    }
    become(next);
    if (copy.zone() != null) {
      parts.env().observer().built(copy.zone());
      if (!now().steps().isEmpty()
          || !Objects.equals(copy.saved().owner(), state.placement().owner())) {
        save();
      }
    }
  }

  /** It need not be waited for: an older state only expires sooner. */
  private void save() {
    commits.add(
        () -> {
          if (!stopped) {
            onLoop(parts.env().store().saveState(state.name(), state.saved(now())))
                .exceptionally(this::failLocally);
          }
          return completedFuture(true);
        });
  }

  private CompletableFuture<Void> storeAgain() {
    become(state.with(state.copy().holding(null))); // its candidate is gone, and is fetched again
    Store store = parts.env().store();
    Zone zone = state.copy().zone();
    Version version = state.copy().version();
    SavedState saved = state.saved(now());
    return zone == null || version == null
        ? completedFuture(null)
        : onLoop(
            store
                .remove(zone.origin())
                .thenCompose(gone -> store.publish(zone, version, null, saved)));
  }

  /** A serial that a secondary got elsewhere must never be the start of an IXFR. */
  private void sawSecondaries(List<SecondaryNote> notes) {
    remark(state.remarks().withSecondaries(notes));
    for (SecondaryNote note : notes) {
      Serial serial = note.serial();
      if (note.ahead() && serial != null && !state.copy().saved().serials().wasReused(serial)) {
        commits.add(() -> completedFuture(rememberForeign(serial)));
        save();
      }
    }
  }

  private boolean rememberForeign(Serial serial) {
    SavedState saved = state.copy().saved();
    become(state.with(state.copy().with(saved.withSerials(saved.serials().withForeign(serial)))));
    return true;
  }

  private RefreshRules rules() {
    ZoneConfig config = state.config();
    return new RefreshRules(config.settings().timers(), config.isSecondary(), parts.env().random());
  }

  private Moment now() {
    return parts.clock().now();
  }

  private <T> CompletableFuture<T> onLoop(CompletableFuture<T> future) {
    return parts.env().workers().onLoop(future);
  }
}
