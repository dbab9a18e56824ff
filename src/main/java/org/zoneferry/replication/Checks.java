package org.zoneferry.replication;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.Peer;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.loop.Futures;
import org.zoneferry.net.PeerClient;
import org.zoneferry.store.StoreException;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.ZoneTooLargeException;

/** Starts the checks of one zone's source, one at a time, and folds bursts of requests into one. */
final class Checks {
  private static final Logger LOG = LoggerFactory.getLogger(Checks.class);

  /** The pause after NOTIFYs that brought nothing, which bounds the checks a stream can cause. */
  private static final Duration FIRST_HOLD_OFF = Duration.ofMillis(125);

  private static final int MAX_HOLD_OFF_DOUBLINGS = 3;

  private final Replica replica;
  private @Nullable Trigger waiting;
  private @Nullable CompletableFuture<Outcome> waitingResult;
  private boolean waitingIsTask;
  private @Nullable Trigger running;
  private PeerClient.@Nullable Call<?> call;
  private boolean interrupted;
  private int idleNotifies;
  private @Nullable CompletableFuture<Void> holdOff;

  Checks(Replica replica) {
    this.replica = replica;
  }

  /** Asks for a check after the present one. A command gets its own; other requests share one. */
  CompletableFuture<Outcome> request(Trigger trigger) {
    if (call != null && trigger.isUrgent()) {
      call.expedite();
    }
    if (trigger instanceof Trigger.Command) {
      return replica.tasks().add(() -> run(trigger));
    }
    boolean joins = waiting != null;
    waiting = joins && !trigger.isUrgent() ? waiting : trigger;
    CompletableFuture<Outcome> result =
        joins ? requireNonNull(waitingResult) : new CompletableFuture<>();
    waitingResult = result;
    if (trigger.isUrgent() || !(replica.config().source() instanceof ZoneSource.Primaries source)) {
      begin();
    } else if (!joins) {
      replica.host().turnstile().enter(source, this::begin);
    }
    return result;
  }

  boolean isBusy() {
    return running != null || waiting != null;
  }

  /** Ends the present check at its next call to a peer, to make way for other work. */
  void interrupt() {
    interrupted = running != null;
    if (call != null) {
      call.cancel();
    }
  }

  <T> CompletableFuture<T> call(Peer peer, Exchange<T> exchange) {
    if (interrupted) {
      return failedFuture(new CancellationException());
    }
    PeerClient.Call<T> started = replica.env().peers().overTcp(peer, exchange);
    call = started;
    if (requireNonNull(running).isUrgent() || (waiting != null && waiting.isUrgent())) {
      started.expedite();
    }
    return started.result();
  }

  /** Makes the waiting check a task of the zone, unless an urgent request has done so already. */
  private CompletableFuture<?> begin() {
    CompletableFuture<Outcome> result = waitingResult;
    if (result == null || waitingIsTask) {
      return completedFuture(true);
    }
    waitingIsTask = true;
    return replica
        .tasks()
        .add(() -> holdOff == null ? runWaiting() : holdOff.thenCompose(over -> runWaiting()))
        .thenAccept(result::complete);
  }

  private CompletableFuture<Outcome> runWaiting() {
    Trigger trigger = requireNonNull(waiting);
    waiting = null;
    waitingResult = null;
    waitingIsTask = false;
    return run(trigger);
  }

  private CompletableFuture<Outcome> run(Trigger trigger) {
    running = trigger;
    replica.counts().checksRunning().increment();
    interrupted = false;
    return replica
        .restored()
        .thenCompose(ready -> ask(trigger))
        .handle(
            (outcome, failure) -> {
              running = null;
              replica.counts().checksRunning().decrement();
              call = null;
              Outcome result = failure == null ? outcome : explain(Futures.cause(failure));
              if (failure != null && Futures.cause(failure) instanceof CancellationException) {
                replica
                    .schedule()
                    .set(replica.schedule().freshness().withNextCheck(replica.env().now()));
              } else if (replica.isFollowing()) {
                replica.conclude(result);
              }
              paceNotifies(trigger, result);
              replica.changed();
              return result;
            });
  }

  private CompletableFuture<Outcome> ask(Trigger trigger) {
    replica.checkOpen();
    if (!replica.isFollowing()) {
      return completedFuture(
          trigger instanceof Trigger.Command
              ? new Outcome.Failed("the zone is paused: resume it first")
              : new Outcome.Unchanged("the zone is paused"));
    }
    ZoneSource source = replica.config().source();
    if (source instanceof ZoneSource.Primaries primaries) {
      return new PrimaryPoll(replica, primaries.peers(), trigger).run();
    }
    if (source instanceof ZoneSource.File file) {
      return new FileLoad(replica, file, trigger).run();
    }
    return CatalogBuild.run(replica, replica.host().listOf(replica.name()), trigger);
  }

  private void paceNotifies(Trigger trigger, Outcome outcome) {
    if (outcome instanceof Outcome.Done) {
      idleNotifies = 0;
    } else if (trigger instanceof Trigger.Notified) {
      holdOff = replica.env().delay(FIRST_HOLD_OFF.multipliedBy(1L << idleNotifies));
      idleNotifies = Math.min(idleNotifies + 1, MAX_HOLD_OFF_DOUBLINGS);
    }
  }

  /** Turns whatever ended a task into words for the operator. */
  Outcome.Failed explain(Throwable cause) {
    if (cause instanceof CancellationException) {
      return new Outcome.Failed("the check gave way to another command");
    }
    if (cause instanceof StoreException) {
      return new Outcome.Failed("local fault: " + cause.getMessage(), true);
    }
    if (cause instanceof ZoneTooLargeException || cause instanceof InvalidZoneException) {
      return new Outcome.Failed(requireNonNull(cause.getMessage()));
    }
    LOG.error("{} met an unexpected fault", replica.name(), cause);
    return new Outcome.Failed("local fault: " + cause + "; the log has the details", true);
  }
}
