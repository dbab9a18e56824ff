package org.zoneferry.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.loop.Cancellation;
import org.zoneferry.loop.Moment;
import org.zoneferry.loop.TaskQueue;
import org.zoneferry.replication.members.PlannedZone;
import org.zoneferry.replication.publish.Candidate;
import org.zoneferry.replication.source.Activity;
import org.zoneferry.replication.source.Discovery;
import org.zoneferry.replication.source.Inquiry;
import org.zoneferry.replication.source.Progress;
import org.zoneferry.replication.source.Source;
import org.zoneferry.replication.source.Trigger;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.state.ZoneState;

/**
 * Decides what is done for one zone and when: checks of its source and the operator's commands, one
 * at a time. It tells the {@link Replica} what comes of them. All its methods are for the loop.
 */
final class Follower {
  private final Parts parts;
  private final Replica replica;
  private final TaskQueue tasks = new TaskQueue();
  private final CheckQueue checks;
  private @Nullable Check running;

  private record Check(Source source, Cancellation cancellation) {}

  Follower(Parts parts, PlannedZone placement, boolean mayBeStored) {
    this.parts = parts;
    replica = new Replica(parts, placement, mayBeStored);
    checks = new CheckQueue(parts, tasks, this::run);
  }

  Replica replica() {
    return replica;
  }

  ZoneState state() {
    return replica.state();
  }

  /**
   * Brings the zone into service once an earlier follower of it has stopped. The future completes
   * when all that this server has of it locally is served.
   */
  CompletableFuture<?> start(CompletableFuture<?> predecessor) {
    CompletableFuture<?> restored = predecessor;
    if (!state().restored()) {
      restored = tasks.add(() -> predecessor.thenCompose(gone -> replica.restored()));
    }
    CompletableFuture<Outcome> checked = check(new Trigger.Routine(true));
    return state().config().isSecondary() ? restored.exceptionally(checkRetries -> null) : checked;
  }

  void place(PlannedZone next) {
    PlannedZone old = state().placement();
    replica.place(next);
    if (!next.config().equals(old.config()) || !Objects.equals(next.produced(), old.produced())) {
      interrupt(new CancellationException());
      boolean review = !next.config().settings().guard().equals(old.config().settings().guard());
      check(review && state().copy().hold() != null ? new Trigger.Review() : new Trigger.Signal());
    }
  }

  /** Ends all work on the zone for good. The future completes when the last of it has ended. */
  CompletableFuture<?> stop() {
    replica.stop();
    interrupt(new CancellationException());
    return tasks.idle().thenCompose(idle -> replica.retire());
  }

  CompletableFuture<Outcome> check(Trigger trigger) {
    if (running == null) {
      replica.note(new Activity.Queued());
    } else if (trigger.isUrgent()) {
      running.source.expedite();
    }
    return checks.request(trigger, state().config().source());
  }

  /** Runs an operator's command next, in place of the check that is under way. */
  <T> CompletableFuture<T> instead(
      CancellationException why, Supplier<CompletableFuture<T>> command) {
    CompletableFuture<T> result =
        tasks.addUrgent(() -> replica.restored().thenCompose(ready -> command.get()));
    interrupt(why);
    return result;
  }

  void onAlarm() {
    Moment now = parts.clock().now();
    if (state().isDue(now)) {
      check(new Trigger.Routine(false));
    }
    Instant due = state().recordsDue(now);
    if (due != null && !due.isAfter(now.steady())) {
      parts.env().observer().recordsDue(state().name());
    }
    Instant signing = state().signingDue(now);
    if (signing != null && !signing.isAfter(now.steady())) {
      parts.env().observer().signingDue(state().name());
    }
    replica.onAlarm();
  }

  void lookForPrimaryAt(InetAddress address) {
    for (Peer peer : state().config().primaries()) {
      parts.env().peers().onMove(peer, address, () -> check(new Trigger.Routine(false)));
    }
  }

  void onClockStep() {
    replica.onClockStep();
    onAlarm();
  }

  private void interrupt(CancellationException why) {
    if (running != null) {
      running.cancellation.cancel(why);
    }
  }

  private CompletableFuture<Outcome> run(Trigger trigger) {
    return replica
        .restored()
        .thenCompose(ready -> state().isPaused() ? completedFuture(refusal(trigger)) : ask(trigger))
        .handle(
            (outcome, failure) -> {
              running = null;
              return replica.conclude(outcome, failure, checks.hasWaiting());
            });
  }

  private CompletableFuture<Outcome> ask(Trigger trigger) {
    Cancellation cancellation = new Cancellation();
    Consumer<Progress> progress =
        news -> {
          if (running != null && running.cancellation == cancellation) {
            replica.note(news);
          }
        };
    Inquiry inquiry = state().inquiry(trigger, parts.clock().now(), cancellation, progress);
    Check check =
        new Check(parts.sources().open(inquiry, state().placement().produced()), cancellation);
    running = check;
    return follow(check.source.find(), check).thenCompose(outcome -> reshape(outcome, check));
  }

  private CompletableFuture<Outcome> follow(CompletableFuture<Discovery> search, Check check) {
    return search.thenCompose(
        discovery ->
            discovery instanceof Discovery.Found found
                ? replica
                    .publish(found.candidate(), found.vouch(), check.cancellation)
                    .thenCompose(outcome -> goOn(outcome, check))
                : completedFuture(replica.settleFor(discovery)));
  }

  private CompletableFuture<Outcome> goOn(Outcome outcome, Check check) {
    if (outcome instanceof Outcome.Failed rejection) {
      return follow(check.source.findAnother(rejection.message()), check);
    }
    if (check.source.hasMore()) {
      check(new Trigger.Routine(false)); // another primary may be newer still
    }
    return completedFuture(outcome);
  }

  /** Settings that shape the zone apply even if its source has nothing new. */
  private CompletableFuture<Outcome> reshape(Outcome outcome, Check check) {
    if (outcome instanceof Outcome.Held
        || Candidate.reshaped(state().config(), state().copy()).isEmpty()) {
      return completedFuture(outcome);
    }
    return replica
        .edit(
            latest -> completedFuture(Candidate.reshaped(latest.config(), latest.copy())),
            check.cancellation)
        .thenApply(result -> outcome instanceof Outcome.Failed ? outcome : result);
  }

  private static Outcome refusal(Trigger trigger) {
    return trigger instanceof Trigger.Command
        ? new Outcome.Failed("the zone is paused: resume it first")
        : new Outcome.Unchanged("the zone is paused");
  }
}
